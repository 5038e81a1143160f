# Each experiment was written down before it ran; docs/twins.md gives the rules. The grids of Tuning and the
# settings of Bit strings follow from those rules and the archived runs, as tests/test_twins_study.py checks.
title: Does the quantum part matter?
description: >
  A binary QIEA differs from a classical algorithm in its rotation and in its population scheme, and this study
  tests each alone. At full size it finds the following. On six families of bit-string problems, with both sides
  tuned, the rotation's effect in QEA and vQEA is small at most: a plain linear update does about as well. Whether
  the rotation is less sensitive to its step is open, although it is on some families. QEA's population scheme loses
  to the classical PBIL's on knapsacks and NK landscapes and wins on traps, and whether vQEA's helps is open. A last
  experiment sets real-coded QIEAs against their classical twins.
default_outputs: false

experiments:
  Tuning:
    description: >
      One option of each algorithm is tuned for each family, on other instances and seeds than those compared.
      Every grid is listed in the order in which it grew.
    evaluations: 15_000
    first_seed: 1000
    runs: 8
    options: {population: 15}
    scales:
      quick: {evaluations: 150, runs: 3}
    cases:
      - <<: &knapsacks
          label: Knapsacks
          problems: knapsack
          dimensions: [100, 250, 500]
          options: {epsilon: 0.004}
        sweep: {problem.instance_seed: 101}
        scales: {quick: {skip: true}}
        algorithms:
          - {<<: &qea {name: qea_h_epsilon, label: QEA rotation, edge: clip}, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.005, 0.00707, 0.0141]}}
          - {<<: &qea_linear {name: qea_h_epsilon, label: QEA linear, edge: clip, gate: linear}, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.005, 0.00707, 0.0141]}}
          - {<<: &vqea {name: vqea, label: vQEA rotation}, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0141, 0.0283]}}
          - {<<: &vqea_linear {name: vqea, label: vQEA linear, gate: linear}, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0141, 0.0283]}}
          - {<<: &pbil {name: pbil, label: PBIL rotation, gate: rotation}, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.0283, 0.0566]}}
          - {<<: &pbil_linear {name: pbil, label: PBIL linear}, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.0283, 0.0566]}}
          - {<<: &cga {name: cga}, sweep: {virtual_population: [20, 40, 80, 160, 320, 113, 226]}}
          - {<<: &annealing {name: annealing}, sweep: {heat: [0.04, 0.08, 0.16, 0.32, 0.0566, 0.113]}}
      - <<: &multi_knapsacks
          label: Multidimensional knapsacks
          problems: multi_knapsack
          dimensions: 100
          options: {epsilon: 0.01, keep_repair: false}
        sweep: {problem.instance_seed: [101, 102, 103]}
        scales: {quick: {skip: true}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.005, 0.0025, 0.00125, 0.00177]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.005, 0.0025, 0.00125, 0.00177, 0.00354]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.005, 0.0025, 0.00125, 0.00177]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.005, 0.0025, 0.00125, 0.00177, 0.00354]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.01, 0.005, 0.0025, 0.00354]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.01, 0.005, 0.0025, 0.00354]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160, 320, 640, 1280, 453, 905]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32, 0.113, 0.226]}}
      - <<: &max_cut
          label: Max-Cut
          problems: max_cut
          dimensions: 250
          options: {epsilon: 0.004}
        sweep: {problem.instance_seed: [101, 102, 103]}
        scales: {quick: {sweep: {problem.instance_seed: 101}}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0283, 0.0566]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.16, 0.0566, 0.113]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0283, 0.0566]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0283, 0.0566]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 0.9]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.0283, 0.0566]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160, 28, 57]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32, 0.64, 0.226, 0.453]}}
      - <<: &nk_landscapes
          label: NK landscapes
          problems: nk_landscape
          dimensions: 256
          options: {epsilon: 0.004}
        sweep: {problem.instance_seed: [101, 102, 103]}
        scales: {quick: {skip: true}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.113, 0.226]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.16, 0.0566, 0.113]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0141, 0.0283]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0141, 0.0283]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.0283, 0.0566]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.0283, 0.0566]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160, 57, 113]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32, 0.113, 0.226]}}
      - <<: &traps
          label: Traps
          problems: trap
          options: {epsilon: 0.01}
        dimensions: [80, 105, 130]
        scales: {quick: {skip: true}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.005, 0.00707, 0.0141]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0141, 0.0283]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.113, 0.226]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.45, 0.226]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 0.226, 0.453]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 0.226, 0.453]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160, 10, 5, 7]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32, 0.64, 1.28, 2.56, 0.905, 1.81]}}
      - <<: &functions
          label: Han and Kim's functions
          problems: [sphere, ackley, griewank, rastrigin, schwefel_2_26, rosenbrock]
          dimensions: 30
          options: {epsilon: 0.002, problem.shift: scattered}
        runs: 4
        scales: {quick: {skip: true}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.16, 0.0566, 0.113]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.113, 0.226]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0283, 0.0566]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08, 0.0283, 0.0566]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.32, 0.113, 0.226]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16, 0.0283, 0.0566]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160, 10, 14, 28]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32, 0.113, 0.226]}}

  Bit strings:
    description: >
      Six instances of each family, at the values that the tuning chose. The six crossings of update and scheme
      also run at a quarter of their step and at four times it.
    evaluations: 15_000
    runs: 12
    options: {population: 15}
    scales:
      quick: {evaluations: 150, runs: 3}
    cases:
      - <<: *knapsacks
        sweep: {problem.instance_seed: [11, 12]}
        scales: {quick: {dimensions: 100}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.003525, 0.0141, 0.0564]}}
          - {<<: *qea_linear, sweep: {step: [0.0025, 0.01, 0.04]}}
          - {<<: *vqea, sweep: {step: [0.003525, 0.0141, 0.0564]}}
          - {<<: *vqea_linear, sweep: {step: [0.003525, 0.0141, 0.0564]}}
          - {<<: *pbil, sweep: {rate: [0.01, 0.04, 0.16]}}
          - {<<: *pbil_linear, sweep: {rate: [0.01415, 0.0566, 0.2264]}}
          - {<<: *cga, virtual_population: 160}
          - {<<: *annealing, heat: 0.08}
          - &random {name: random_search, population: 50}
      - <<: *multi_knapsacks
        sweep: {problem.instance_seed: [11, 12, 13, 14, 15, 16]}
        scales: {quick: {sweep: {problem.instance_seed: [11, 12]}}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.0003125, 0.00125, 0.005]}}
          - {<<: *qea_linear, sweep: {step: [0.000625, 0.0025, 0.01]}}
          - {<<: *vqea, sweep: {step: [0.0004425, 0.00177, 0.00708]}}
          - {<<: *vqea_linear, sweep: {step: [0.0004425, 0.00177, 0.00708]}}
          - {<<: *pbil, sweep: {rate: [0.000625, 0.0025, 0.01]}}
          - {<<: *pbil_linear, sweep: {rate: [0.000625, 0.0025, 0.01]}}
          - {<<: *cga, virtual_population: 905}
          - {<<: *annealing, heat: 0.16}
          - *random
      - <<: *max_cut
        sweep: {problem.instance_seed: [11, 12, 13, 14, 15, 16]}
        scales: {quick: {sweep: {problem.instance_seed: [11, 12]}}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01415, 0.0566, 0.2264]}}
          - {<<: *qea_linear, sweep: {step: [0.02, 0.08, 0.32]}}
          - {<<: *vqea, sweep: {step: [0.007075, 0.0283, 0.1132]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.04, 0.16]}}
          - {<<: *pbil, sweep: {rate: [0.225, 0.9, 1]}}
          - {<<: *pbil_linear, sweep: {rate: [0.01, 0.04, 0.16]}}
          - {<<: *cga, virtual_population: 57}
          - {<<: *annealing, heat: 0.32}
          - *random
      - <<: *nk_landscapes
        sweep: {problem.instance_seed: [11, 12, 13, 14, 15, 16]}
        scales: {quick: {sweep: {problem.instance_seed: [11, 12]}}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.0565, 0.226, 0.5]}}
          - {<<: *qea_linear, sweep: {step: [0.02825, 0.113, 0.452]}}
          - {<<: *vqea, sweep: {step: [0.005, 0.02, 0.08]}}
          - {<<: *vqea_linear, sweep: {step: [0.005, 0.02, 0.08]}}
          - {<<: *pbil, sweep: {rate: [0.007075, 0.0283, 0.1132]}}
          - {<<: *pbil_linear, sweep: {rate: [0.007075, 0.0283, 0.1132]}}
          - {<<: *cga, virtual_population: 57}
          - {<<: *annealing, heat: 0.113}
          - *random
      - <<: *traps
        dimensions: [75, 90, 100, 110, 125, 150]
        scales: {quick: {dimensions: [75, 90]}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.0025, 0.01, 0.04]}}
          - {<<: *qea_linear, sweep: {step: [0.003525, 0.0141, 0.0564]}}
          - {<<: *vqea, sweep: {step: [0.04, 0.16, 0.5]}}
          - {<<: *vqea_linear, sweep: {step: [0.08, 0.32, 0.5]}}
          - {<<: *pbil, sweep: {rate: [0.0565, 0.226, 0.904]}}
          - {<<: *pbil_linear, sweep: {rate: [0.08, 0.32, 1]}}
          - {<<: *cga, virtual_population: 7}
          - {<<: *annealing, heat: 0.905}
          - *random
      - <<: *functions
        scales: {quick: {problems: [sphere, rastrigin]}}
        algorithms:
          - {<<: *qea, sweep: {step: [0.02825, 0.113, 0.452]}}
          - {<<: *qea_linear, sweep: {step: [0.02825, 0.113, 0.452]}}
          - {<<: *vqea, sweep: {step: [0.01415, 0.0566, 0.2264]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.04, 0.16]}}
          - {<<: *pbil, sweep: {rate: [0.0565, 0.226, 0.904]}}
          - {<<: *pbil_linear, sweep: {rate: [0.01, 0.04, 0.16]}}
          - {<<: *cga, virtual_population: 20}
          - {<<: *annealing, heat: 0.226}
          - *random

  CEC-2013:
    description: 10 variables. The population of each algorithm is half of its default, the default, or twice it.
    algorithms:
      - {name: qmde, sweep: &sizes {population: [100, 200, 400]}}
      - {name: qmde, label: QMDE linear, gate: linear, sweep: *sizes}
      - {name: qmde, label: QMDE fixed, gate: none, sweep: *sizes}
      - {name: lshade, sweep: {population: [90, 180, 360]}}
      - {name: qpso, sweep: {population: [10, 20, 40]}}
      - {name: pso, sweep: {population: [25, 50, 100]}}
      - {name: qiea_r, sweep: {population: [8, 15, 30]}}
      - {name: de, sweep: {population: [50, 100, 200]}}
    problems: cec2013
    dimensions: 10
    evaluations: 100_000
    runs: 30
    stop_at_error: 1e-8
    scales:
      quick: {problems: [cec2013_f1, cec2013_f11], evaluations: 1500, runs: 6}

tables:
  answers: &answers
    kind: families
    experiments: Bit strings
    questions:
      - title: Does the rotation help when tuned?
        axis: Chance that the rotation beats a linear update
        pairs: &updates
          QEA: [QEA rotation, QEA linear]
          vQEA: [vQEA rotation, vQEA linear]
          PBIL: [PBIL rotation, PBIL linear]
      - title: Is the rotation less sensitive to its step?
        axis: Chance that it loses less when the step is 4 times off
        by: loss
        pairs: *updates
      - title: Does the population scheme help?
        axis: Chance of beating the classical scheme (PBIL), same update
        pairs:
          QEA, rotation: [QEA rotation, PBIL rotation]
          vQEA, rotation: [vQEA rotation, PBIL rotation]
          QEA, linear: [QEA linear, PBIL linear]
          vQEA, linear: [vQEA linear, PBIL linear]
    caption: >
      The two parts of a binary QIEA, each seen alone: its rotation, and its population of probability vectors. Each
      family has six instances, and every algorithm was tuned on others.
  rivals: &rivals
    kind: families
    experiments: Bit strings
    questions:
      - title: Does QEA beat its classical rivals?
        axis: Chance that QEA beats the rival
        pairs:
          PBIL: [QEA rotation, PBIL linear]
          cGA: [QEA rotation, cga]
          Annealing: [QEA rotation, annealing]
          Random search: [QEA rotation, random_search]
      - title: Does vQEA beat its classical rivals?
        axis: Chance that vQEA beats the rival
        pairs:
          PBIL: [vQEA rotation, PBIL linear]
          cGA: [vQEA rotation, cga]
          Annealing: [vQEA rotation, annealing]
          Random search: [vQEA rotation, random_search]
    caption: QEA and vQEA against classical algorithms, with the same tuning, budget and repair.
  tuning:
    kind: tuning
    experiments: Tuning
    caption: The value that the tuning chose for each family and algorithm.
  twins: &twins
    kind: twins
    experiments: CEC-2013
    pairs:
      - [qmde, QMDE linear]
      - [qmde, QMDE fixed]
      - [qmde, lshade]
      - [qpso, pso]
      - [qiea_r, de]
    caption: Real-coded QIEAs against their linear forms and their classical twins, after the same tuning.
  errors:
    kind: summary
    experiments: CEC-2013
    per: experiment
    statistics: [median]
    caption: Median errors at every point of the tuning grids

figures:
  answers: *answers
  rivals: *rivals
  twins:
    <<: *twins
    caption: >
      Real-coded QIEAs against their linear forms and their classical twins, with 95% intervals. Within the grey
      band a difference is negligible. Where both sides have the same tuning grid, an open circle shows the effect
      when they also have the same setting.

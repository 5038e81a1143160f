# Each experiment was written down before it ran; docs/twins.md gives the rules.
title: Does the quantum part matter?
description: >
  Each quantum-inspired algorithm meets its nearest classical twin, and itself with a linear update in place of
  the rotation. Both sides get the same budget and the same tuning: three values of one parameter, about its
  default. Half of the runs choose the value, and the other half compare. One value serves all problems, and the
  bit strings have only 100 bits, so an average can hide a clear win on one problem, or on a larger one.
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
    cases:
      - <<: &knapsacks
          label: Knapsacks
          problems: knapsack
          dimensions: [100, 250, 500]
          options: {epsilon: 0.004}
        sweep: {problem.instance_seed: 101}
        algorithms:
          - {<<: &qea {name: qea_h_epsilon, label: QEA rotation, edge: clip}, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: &qea_linear {name: qea_h_epsilon, label: QEA linear, edge: clip, gate: linear}, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: &vqea {name: vqea, label: vQEA rotation}, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: &vqea_linear {name: vqea, label: vQEA linear, gate: linear}, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: &pbil {name: pbil, label: PBIL rotation, gate: rotation}, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: &pbil_linear {name: pbil, label: PBIL linear}, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: &cga {name: cga}, sweep: {virtual_population: [20, 40, 80, 160]}}
          - {<<: &annealing {name: annealing}, sweep: {heat: [0.04, 0.08, 0.16, 0.32]}}
      - <<: &multi_knapsacks
          label: Multidimensional knapsacks
          problems: multi_knapsack
          dimensions: 100
          options: {epsilon: 0.01, keep_repair: false}
        sweep: {problem.instance_seed: [101, 102, 103]}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32]}}
      - <<: &max_cut
          label: Max-Cut
          problems: max_cut
          dimensions: 250
          options: {epsilon: 0.004}
        sweep: {problem.instance_seed: [101, 102, 103]}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32]}}
      - <<: &nk_landscapes
          label: NK landscapes
          problems: nk_landscape
          dimensions: 256
          options: {epsilon: 0.004}
        sweep: {problem.instance_seed: [101, 102, 103]}
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32]}}
      - <<: &traps
          label: Traps
          problems: trap
          options: {epsilon: 0.01}
        dimensions: [80, 105, 130]
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32]}}
      - <<: &functions
          label: Han and Kim's functions
          problems: [sphere, ackley, griewank, rastrigin, schwefel_2_26, rosenbrock]
          dimensions: 30
          options: {epsilon: 0.002, problem.shift: scattered}
        runs: 4
        algorithms:
          - {<<: *qea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *qea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *vqea_linear, sweep: {step: [0.01, 0.02, 0.04, 0.08]}}
          - {<<: *pbil, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *pbil_linear, sweep: {rate: [0.02, 0.04, 0.08, 0.16]}}
          - {<<: *cga, sweep: {virtual_population: [20, 40, 80, 160]}}
          - {<<: *annealing, sweep: {heat: [0.04, 0.08, 0.16, 0.32]}}

  Bit strings:
    description: >
      Six instances of each family, at the values that the tuning chose. The six crossings of update and scheme
      also run at a quarter of their step and at four times it.
    evaluations: 15_000
    runs: 12
    options: {population: 15}
    cases:
      - <<: *knapsacks
        sweep: {problem.instance_seed: [11, 12]}
        algorithms:
          - *qea
          - *qea_linear
          - *vqea
          - *vqea_linear
          - *pbil
          - *pbil_linear
          - *cga
          - *annealing
          - &random {name: random_search, population: 50}
      - <<: *multi_knapsacks
        sweep: {problem.instance_seed: [11, 12, 13, 14, 15, 16]}
        algorithms:
          - *qea
          - *qea_linear
          - *vqea
          - *vqea_linear
          - *pbil
          - *pbil_linear
          - *cga
          - *annealing
          - *random
      - <<: *max_cut
        sweep: {problem.instance_seed: [11, 12, 13, 14, 15, 16]}
        algorithms:
          - *qea
          - *qea_linear
          - *vqea
          - *vqea_linear
          - *pbil
          - *pbil_linear
          - *cga
          - *annealing
          - *random
      - <<: *nk_landscapes
        sweep: {problem.instance_seed: [11, 12, 13, 14, 15, 16]}
        algorithms:
          - *qea
          - *qea_linear
          - *vqea
          - *vqea_linear
          - *pbil
          - *pbil_linear
          - *cga
          - *annealing
          - *random
      - <<: *traps
        dimensions: [75, 90, 100, 110, 125, 150]
        algorithms:
          - *qea
          - *qea_linear
          - *vqea
          - *vqea_linear
          - *pbil
          - *pbil_linear
          - *cga
          - *annealing
          - *random
      - <<: *functions
        algorithms:
          - *qea
          - *qea_linear
          - *vqea
          - *vqea_linear
          - *pbil
          - *pbil_linear
          - *cga
          - *annealing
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
  twins: &twins
    kind: twins
    experiments: CEC-2013
    pairs:
      - [qmde, QMDE linear]
      - [qmde, QMDE fixed]
      - [qmde, lshade]
      - [qpso, pso]
      - [qiea_r, de]
    caption: Each quantum-inspired algorithm against its linear form and its classical twin, after the same tuning.
  errors:
    kind: summary
    per: experiment
    statistics: [median]
    caption: Median errors at every point of the tuning grids

figures:
  twins:
    <<: *twins
    caption: >
      Each quantum-inspired algorithm against its linear form and its classical twin, with 95% intervals. Within
      the grey band a difference is negligible. Where both sides have the same tuning grid, an open circle shows
      the effect when they also have the same setting.

# Each experiment was written down before it ran; docs/twins.md gives the rules.
title: Does the quantum part matter?
description: >
  Each quantum-inspired algorithm meets its nearest classical twin, and itself with a linear update in place of
  the rotation. Both sides get the same budget and the same tuning: three values of one parameter, about its
  default. Half of the runs choose the value, and the other half compare. One value serves all problems, and the
  bit strings have only 100 bits, so an average can hide a clear win on one problem, or on a larger one.
stop_at_error: 1e-8
default_outputs: false

experiments:
  Bit strings:
    description: 100 bits. The learning rate of each algorithm is a third of its default, the default, or three times it.
    algorithms:
      - {name: qea_h_epsilon, sweep: &steps {step: [0.0033, 0.01, 0.03]}}
      - {name: qea_h_epsilon, label: QEA Hε linear, gate: linear, sweep: *steps}
      - {name: vqea, sweep: *steps}
      - {name: vqea, label: vQEA linear, gate: linear, sweep: *steps}
      - {name: qiga2, sweep: {contraction: [0.9973, 0.9918, 0.9754]}}
      - {name: cga, sweep: {virtual_population: [138, 46, 15]}}
      - {name: pbil, sweep: {rate: [0.033, 0.1, 0.3]}}
      - {name: umda, sweep: {population: [150, 50, 17]}}
      - {name: one_plus_one, sweep: {flips: [0.33, 1, 3]}}
    problems: &bit_strings
      - onemax
      - leading_ones
      - trap
      - &knapsack {name: knapsack, label: "Knapsack, strongly correlated"}
      - {name: knapsack, label: "Knapsack, weakly correlated", correlation: weak}
      - {name: knapsack, label: "Knapsack, uncorrelated", correlation: none}
      - {name: knapsack, label: "Knapsack, restrictive", capacity: restrictive}
    dimensions: 100
    evaluations: 10_000
    runs: 100
    scales:
      quick: {problems: [onemax, *knapsack], evaluations: 300, runs: 6}

  Bit strings with larger steps:
    description: >
      Added after the first experiment, in which both the rotation and the linear update chose the largest step.
      That left open whether the rotation is better or only faster.
    algorithms:
      - {name: qea_h_epsilon, sweep: &larger_steps {step: [0.03, 0.05, 0.09, 0.16]}}
      - {name: qea_h_epsilon, label: QEA Hε linear, gate: linear, sweep: *larger_steps}
      - {name: vqea, sweep: *larger_steps}
      - {name: vqea, label: vQEA linear, gate: linear, sweep: *larger_steps}
    problems: *bit_strings
    dimensions: 100
    evaluations: 10_000
    runs: 100
    scales:
      quick: {skip: true}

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
    scales:
      quick: {problems: [cec2013_f1, cec2013_f11], evaluations: 1500, runs: 6}

tables:
  twins: &twins
    kind: twins
    pairs:
      - [qea_h_epsilon, QEA Hε linear]
      - [vqea, vQEA linear]
      - [qea_h_epsilon, cga]
      - [vqea, pbil]
      - [vqea, cga]
      - [qiga2, pbil]
      - [vqea, umda]
      - [vqea, one_plus_one]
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

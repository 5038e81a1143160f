# docs/zhang_rong_2007.md gives the reason for each reading, and maps the paper's items to files.
title: "Zhang and Rong (2007): RQEA"
description: >
  The real-observation quantum-inspired evolutionary algorithm against a real-coded genetic algorithm, on
  thirteen classic functions. The paper leaves much of RQEA open, and our default reading was chosen by its fit
  to the paper's table. The other experiments show how much that choice, and the place of the optimum, matter.
paper: zhang_rong_2007
default_outputs: false

dimensions: 30 # the last three functions always have two variables
generations: 500 # of 20 individuals, the default of both algorithms
runs: 50
scales:
  quick: {runs: 5}

experiments:
  table_2:
    description: The paper's one experiment, with twice its 50 runs because RQEA's errors have a heavy tail.
    algorithms: [rqea, &crga {name: crga, reading: fitted}]
    problems: &functions
      - sphere
      - ackley
      - griewank
      - rastrigin
      - &schwefel {name: schwefel_2_26, constant: 418.9829} # as printed; the minimum is then 3.8e-4
      - schwefel_2_22
      - schwefel_1_2
      - schwefel_2_21
      - step
      - quartic_noise
      - foxholes # on its usual box: see `printed_box`
      - six_hump_camel
      - branin
    runs: 100
    scales:
      quick: {problems: [sphere, *schwefel, branin]}

  rqea_readings:
    description: RQEA with one choice changed at a time.
    algorithms:
      - rqea
      - &equal {name: rqea, label: "Start: equal, as printed", options: {start: equal}}
      - {name: rqea, label: "Start: equal, not scored", options: {start: equal_unscored}}
      - {name: rqea, label: "Guide: collapsed", options: {guide: collapsed}}
      - {name: rqea, label: "Direction: as in the survey", options: {direction: survey}}
      - {name: rqea, label: "Broadcast: in one individual", options: {migrants: 1}}
      - {name: rqea, label: "Broadcast: in each with chance 0.2", options: {migration_probability: 0.2}}
      - {name: rqea, label: "Broadcast: in all", options: {migrants: 20}}
      - &no_migration {name: rqea, label: "Migration: none", options: {migration: none}}
      - {name: rqea, label: "Migration: swap", options: {migration: swap}}
      - {name: rqea, label: "Migration: shift", options: {migration: shift}}
      - {name: rqea, label: "Migration: copy", options: {migration: copy}}
      - {name: rqea, label: "Catastrophe: periodic", options: {catastrophe: periodic}}
      - {name: rqea, label: "Catastrophe: keeps the guide", options: {catastrophe: keep_guide}}
      - {name: rqea, label: "Catastrophe: none", options: {catastrophe: none}}
      - name: rqea
        label: "Several changes: shortest turns only"
        options: {direction: shortest, guide: collapsed, migration: none, catastrophe: none}
      - {name: rqea, label: "Several changes: the survey's rQIEA", options: {variant: survey}}
      - &program {name: rqea, label: "Several changes: the 2011 program", options: {variant: program_2011}}
      - name: rqea
        label: "Several changes: periodic broadcast"
        options: {start: random_amplitude, migration_period: 50, migrants: 10}
    problems: [sphere, rastrigin, *schwefel, six_hump_camel, branin]
    scales:
      quick: {algorithms: [rqea, *equal, *no_migration], problems: [sphere, branin]}

  crga_readings:
    description: The fitted baseline, and stronger ones with the operators that the paper names.
    algorithms:
      - *crga
      - &literal {name: crga, label: CRGA as named}
      - &tournament {name: crga, label: CRGA with tournaments, options: {selection: tournament}}
      - {name: crga, label: CRGA mutating one gene, options: {mutation_per: individual}}
    problems: *functions
    scales:
      quick: {algorithms: [*crga, *tournament], problems: [sphere]}

  printed_box:
    description: Shekel's foxholes on the box that the paper prints, which leaves out the deepest holes.
    algorithms: [rqea, *crga]
    problems: [{name: foxholes, bounds: [-10, 10]}]
    scales:
      quick: {algorithms: [rqea]}

  # The remaining experiments are not in the paper.
  binary_qea:
    description: Han and Kim's binary QEA at the same budget. The paper says that RQEA suits these functions better.
    algorithms: [{name: qea, population: 20}]
    problems: *functions
    evaluations: 10000
    scales:
      quick: {problems: [sphere, branin]}

  diagonal:
    description: The sphere's optimum moves from the box's lowest corner, through its centre, to its highest.
    algorithms: [rqea, *crga, random_search]
    problems: [sphere]
    evaluations: 10000
    runs: 20
    sweep:
      problem.optimum_at:
        [0.0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.475, 0.49, 0.495, 0.499,
         0.5, 0.501, 0.505, 0.51, 0.525, 0.55, 0.575, 0.6, 0.625, 0.65, 0.675, 0.7, 0.725, 0.75, 0.775, 0.8,
         0.825, 0.85, 0.875, 0.9, 0.92, 0.95, 0.975, 1.0]
    scales:
      quick:
        algorithms: [rqea, *crga]
        runs: 3
        sweep: {problem.optimum_at: [0.1, 0.49, 0.5, 0.51, 0.7, 0.95]}

  bias:
    description: The ten 30-D functions with the optimum in its usual place, on the diagonal, and scattered.
    algorithms: [rqea, *crga, *literal, *program, random_search]
    problems:
      [sphere, ackley, griewank, rastrigin, *schwefel, schwefel_2_22, schwefel_1_2, schwefel_2_21, step,
       quartic_noise]
    evaluations: 10000
    runs: 20
    sweep:
      problem.shift: [usual, diagonal, scattered]
    scales:
      quick: {algorithms: [rqea, *crga, *literal], problems: [sphere, rastrigin], runs: 3}

tables:
  table_02_rqea_against_crga:
    kind: qiealab.papers.zhang_rong_2007.tables:best_values
    experiments: [table_2]
    statistics: [mean, std, median]
    caption: >
      The paper's Table 2: the best value that RQEA and CRGA find in 500 generations of 20 individuals. Our
      reading of each algorithm was chosen by its fit to this table.
  rqea_readings:
    kind: qiealab.papers.zhang_rong_2007.tables:readings
    experiments: [rqea_readings]
    caption: RQEA with one choice changed at a time, where the paper leaves it open or cannot be taken literally.
  crga_readings:
    kind: qiealab.papers.zhang_rong_2007.tables:best_values
    experiments: [crga_readings]
    caption: The best value that the baseline finds under four readings of the paper.
  implied_distances:
    kind: qiealab.papers.zhang_rong_2007.tables:implied_distances
    experiments: []
    caption: >
      How far from the centre all 30 coordinates of a point must lie to give RQEA's published mean. Nearly one
      distance explains seven functions, whether they have one minimum or many.
  foxholes_on_printed_box:
    kind: qiealab.papers.zhang_rong_2007.tables:best_values
    experiments: [printed_box]
    caption: Shekel's foxholes within the printed limits of ±10. Everywhere else we use the usual ±65.536.
  bias_scores:
    kind: centre_bias
    experiments: [bias]
    caption: What each algorithm loses when the optimum moves along the box's diagonal, or off it.
  bias_errors:
    kind: centre_bias
    experiments: [bias]
    by: problem
    caption: Mean error on each 30-D function after 10,000 evaluations, for each place of the optimum.

figures:
  convergence:
    kind: convergence
    experiments: [table_2]
    floor: 1e-12
    caption: >
      The course of the runs behind Table 2: median error, with a band between the quartiles. Errors below 1e-12
      are drawn at that level. The paper has no figures.
  optimum_along_diagonal:
    kind: sweep
    experiments: [diagonal]
    label: Place of the optimum on the diagonal (0.5 is the centre)
    floor: 1e-12
    caption: >
      Median error on the 30-D sphere after 10,000 evaluations, with a band between the quartiles, as the optimum
      moves from the box's lowest corner to its highest. Errors below 1e-12 are drawn at that level.

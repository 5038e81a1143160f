# docs/zhang_wang_zhang_2014.md gives the reason for each reading, and maps the paper's items to files.
# Steps are in multiples of π.
title: "Zhang, Wang and Zhang (2014): FCQIEA"
description: >
  The four-chain quantum-inspired evolutionary algorithm: its parameters on two functions of two variables, a
  comparison with fewer chains, and comparisons with other algorithms in up to 50 dimensions. Further
  experiments try other readings of the paper, among them one that collapses on the centre of the box.
paper: zhang_wang_zhang_2014
default_outputs: false

scales:
  quick: {runs: 5}

experiments:
  # Section 5.1: parameters.
  steps:
    description: One step for all three angles, without mutation.
    <<: &small_population
      algorithms: [{name: fcqiea, options: {population: 10, mutation: 0}}]
      problems: &planar [goldstein_price, shubert]
      generations: 100
      thresholds: 0.005 # the paper counts a run this close to the optimum as converged
    runs: 40
    sweep:
      step: {from: 0.001, to: 0.5, step: 0.001}
    scales:
      quick: {sweep: {step: [0.001, 0.003, 0.01, 0.02, 0.04, 0.1, 0.2, 0.5]}}

  steps_without_ties:
    description: The same with no turn on a tie, as the paper's Table 1 has it.
    <<: *small_population
    runs: 200
    options: {ties: zero}
    sweep:
      step: [0.001, 0.0015, 0.002, 0.003, 0.004, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.075, 0.1,
             0.15, 0.2, 0.3, 0.4, 0.5]
    scales:
      quick: {sweep: {step: [0.001, 0.01, 0.04, 0.2]}}

  step_ratios:
    description: The step of β is fixed. That of φ is K times as large, and that of θ is L times φ's; K = L.
    <<: *small_population
    runs: 100
    sweep:
      step: [0.005, 0.01, 0.02, 0.03, 0.04, 0.05]
      step_ratio: {from: 0.1, to: 2, step: 0.1}
    scales:
      quick: {sweep: {step: [0.01, 0.04], step_ratio: [0.2, 0.6, 1.2, 2.0]}}

  mutation:
    description: The paper's grid of steps and mutation probabilities, and 0.05, which it names as the best.
    <<: *small_population
    runs: 100
    sweep:
      step: {from: 0.005, to: 0.05, step: 0.005}
      mutation: [0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
    scales:
      quick: {sweep: {step: [0.015, 0.05], mutation: [0, 0.05, 0.5, 1]}}

  # Section 5.2: the number of chains.
  table_2:
    description: One to four chains. The paper makes 10 runs, too few to tell its success rates apart.
    algorithms: [cqiea, dcqiea, tcqiea, fcqiea] # the default steps are the paper's
    <<: &table_2_setting
      options: {population: 20, mutation: 0.04}
      generations: 100
      thresholds: 0.005
      runs: 200
      cases: # CQIEA's code for each function
        - {problems: [goldstein_price], options: {integer_bits: 2, fraction_bits: 15}}
        - {problems: [shubert], options: {integer_bits: 4, fraction_bits: 20}}
    scales:
      quick: {runs: 10}

  table_2_readings:
    description: Table 2 under other readings of the paper.
    <<: *table_2_setting
    algorithms:
      - cqiea
      - {name: cqiea, label: "CQIEA, no mutation", options: {mutation: 0}}
      - tcqiea
      - {name: tcqiea, label: "TCQIEA, clamped angles", options: {clamp: true}}
      - fcqiea
      - &clamped {name: fcqiea, label: "FCQIEA, clamped angles", options: {clamp: true}}
      - {name: fcqiea, label: "FCQIEA, elite only stored", options: {elite: archive}}
      - {name: fcqiea, label: "FCQIEA, no turn on a tie", options: {ties: zero}}
      - {name: fcqiea, label: "FCQIEA, shortest turns", options: {direction: shortest}}
      - {name: fcqiea, label: "FCQIEA, opposite turns", options: {direction: opposite}}
      - &random_turns {name: fcqiea, label: "FCQIEA, random turns", options: {direction: random}}
      - {name: fcqiea, label: "FCQIEA, opposite and clamped", options: {direction: opposite, clamp: true}}
    scales:
      quick: {algorithms: [cqiea, fcqiea, *clamped, *random_turns], runs: 10}

  table_2_populations:
    description: Table 2's chain algorithms with larger populations than the stated 20, which fit its values better.
    <<: *table_2_setting
    algorithms: [dcqiea, tcqiea, fcqiea]
    cases: [{problems: *planar}]
    sweep:
      population: [20, 50, 100]
    scales:
      quick: {runs: 10, sweep: {population: [20, 50]}}

  equal_budget:
    description: >
      Not in the paper. Table 2 gives an algorithm more evaluations the more chains it has, and FCQIEA a larger
      step. Here all have FCQIEA's budget and step, and the optimum is also moved.
    algorithms: [dcqiea, tcqiea, fcqiea, random_search]
    problems: *planar
    options: {step: 0.015, mutation: 0.04}
    evaluations: 8080
    thresholds: 0.005
    runs: 200
    sweep:
      problem.shift: [usual, scattered]
    scales:
      quick: {algorithms: [dcqiea, tcqiea, fcqiea], problems: [shubert]}

  # Section 5.3: other quantum-inspired algorithms.
  table_4:
    description: >
      The paper gives no settings for its two rivals. Our bQIEA is Han and Kim's QEA with the Hε gate and their
      settings for each function; our rQIEA is the RQEA of Zhang and Rong.
    algorithms:
      - &bqiea
        name: qea_h_epsilon
        label: bQIEA
        options: {population: 100, group_size: 100, global_period: 0, edge: clip, towards: updated}
      - &rqiea {name: rqea, label: rQIEA}
      - &fcqiea {name: fcqiea, options: {population: 50, step: 0.015}}
    dimensions: 30
    runs: 50
    cases: # `bits` and `step` are for bQIEA
      - &f1
        problems: [&ackley {name: ackley, bounds: [-32.768, 32.768]}]
        evaluations: 1.5e5
        options: {bits: 18, step: 0.06}
      - &f2
        problems: [griewank]
        evaluations: 2e5
        options: {bits: 21, step: 0.06}
        scales: &not_in_quick {quick: {skip: true}}
      - &f3
        problems: [rastrigin]
        evaluations: 5e5
        options: {bits: 17, step: 0.04}
        scales: {standard: {runs: 10}, quick: {skip: true}}
      - &f4 # the paper's text and values fit Schwefel 2.26, although its Table 3 defines 2.22
        problems: [&schwefel {name: schwefel_2_26, constant: 418.9829}]
        evaluations: 7e5
        options: {bits: 22, step: 0.04}
        scales: {standard: {runs: 10}}
      - &f5
        problems: [rosenbrock]
        evaluations: 2e6
        options: {bits: 18, step: 0.04}
        scales: {standard: {runs: 5}, quick: {skip: true}}
    scales:
      quick: &table_4_preview {evaluations: 5000, runs: 3}

  table_4_readings:
    description: Table 4 under other readings, and with both functions that its F4 may be.
    algorithms:
      - *bqiea
      - *rqiea
      - {name: rqea, label: "rQIEA, survey", options: {variant: survey}}
      - *fcqiea
      - &favourable # found by fit, among the readings that turn towards the best chromosome
        name: fcqiea
        label: FCQIEA, favourable
        options: {population: 50, step: 0.015, clamp: true, mutation: 0.01}
      - &collapsing # found by fit: three chains settle on the centre of the box, whatever the function
        name: fcqiea
        label: FCQIEA, collapsing
        options: {population: 50, step: 0.015, clamp: true, mutation: 0, direction: opposite}
      - &diagonal # found by fit: all coordinates of a point are equal, as are those of every optimum here
        name: fcqiea
        label: FCQIEA, diagonal
        options: {population: 50, step: 0.015, genes: equal, ties: zero, clamp: true}
    dimensions: 30
    runs: 10
    cases:
      - *f1
      - *f2
      - *f3
      - *f4
      - problems: [schwefel_2_22]
        evaluations: 7e5
        options: {bits: 18, step: 0.04}
        scales: {standard: {runs: 5}, quick: {skip: true}}
      - *f5
    scales:
      quick: {<<: *table_4_preview, algorithms: [*bqiea, *rqiea, *fcqiea, *collapsing]}

  # Section 5.4: other evolutionary algorithms.
  table_5:
    description: >
      A run ends after G generations or 30,000 evaluations, whichever comes first; the paper states both. It
      gives no threshold of success. It takes the settings of GA, PSO and ABC, but for their population, from its
      reference 77, which we do not have.
    algorithms: [ga, pso, abc, *fcqiea]
    thresholds: &success [1e-3, 1e-6] # the first one defines success
    runs: 100
    cases: &table_5_rows
      - &g100 {label: G = 100, generations: 100, evaluations: 30000, problems: [*ackley], dimensions: 5}
      - &g500 {label: G = 500, generations: 500, evaluations: 30000, problems: [*ackley], dimensions: [5, 30],
               scales: *not_in_quick}
      - &g1000 {label: G = 1000, generations: 1000, evaluations: 30000, problems: [*ackley], dimensions: 30,
                scales: *not_in_quick}
      - {label: G = 20, generations: 20, evaluations: 30000, problems: [griewank], dimensions: 20,
         scales: *not_in_quick}
      - {<<: *g100, problems: [griewank], dimensions: 30, scales: *not_in_quick}
      - {<<: *g500, problems: [rastrigin], dimensions: 5}
      - {<<: *g1000, problems: [rastrigin], dimensions: 5, scales: {}}
      - {<<: *g500, problems: [rastrigin], dimensions: 50}
      - &g10000 {label: G = 10000, generations: 10000, evaluations: 30000, problems: [rastrigin],
                 dimensions: 50, scales: *not_in_quick}
      - {<<: *g1000, problems: [schwefel_2_22], dimensions: 5}
      - &g2000 {label: G = 2000, generations: 2000, evaluations: 30000, problems: [schwefel_2_22],
                dimensions: 5, scales: *not_in_quick}
      - {<<: *g10000, problems: [schwefel_2_22], dimensions: 50}
      - &g20000 {label: G = 20000, generations: 20000, evaluations: 30000, problems: [schwefel_2_22],
                 dimensions: 50, scales: *not_in_quick}
      - {<<: *g1000, problems: [rosenbrock], dimensions: 20}
      - {<<: *g2000, problems: [rosenbrock], dimensions: 20}
      - {<<: *g10000, problems: [rosenbrock], dimensions: 40}
      - {<<: *g20000, problems: [rosenbrock], dimensions: 40}

  table_5_readings:
    description: FCQIEA's column of Table 5 under three other readings.
    algorithms: [*fcqiea, *favourable, *collapsing, *diagonal]
    thresholds: *success
    runs: 20
    cases: *table_5_rows
    scales:
      quick: {algorithms: [*fcqiea, *collapsing, *diagonal]}

  table_5_uncapped:
    description: Some rows of Table 5 with all their generations, however many evaluations those take.
    algorithms: [*fcqiea, *favourable]
    thresholds: *success
    runs: 10
    cases:
      - {label: G = 500, generations: 500, problems: [*ackley], dimensions: 5}
      - {label: G = 1000, generations: 1000, problems: [*ackley], dimensions: 30, scales: *not_in_quick}
      - {label: G = 10000, generations: 10000, problems: [rastrigin], dimensions: 50,
         scales: {standard: {runs: 5}, quick: {skip: true}}}
      - {label: G = 2000, generations: 2000, problems: [rosenbrock], dimensions: 20, scales: *not_in_quick}

  bias:
    description: Not in the paper. Its functions with the optimum in its usual place, on the diagonal, and scattered.
    algorithms: [*fcqiea, *collapsing, *diagonal, pso, abc, random_search]
    problems: [*ackley, griewank, rastrigin, *schwefel, schwefel_2_22, rosenbrock]
    dimensions: 30
    evaluations: 30000
    runs: 10
    sweep:
      problem.shift: [usual, diagonal, scattered]
    scales:
      quick: {algorithms: [*fcqiea, *collapsing], problems: [*ackley, rastrigin], dimensions: 10, runs: 3}

tables:
  table_02_chains:
    kind: &table_2 qiealab.papers.zhang_wang_zhang_2014.tables:table_2
    experiments: [table_2]
    statistics: [best, worst, mean, converged_runs, time_s]
    caption: >
      The paper's Table 2: the binary CQIEA and the two-, three- and four-chain algorithms, after 100 generations
      of 20 chromosomes.
  table_02_readings:
    kind: *table_2
    experiments: [table_2_readings]
    statistics: [mean, converged_runs]
    caption: Table 2 under other readings of the paper. Random turns are a control, not a reading.
  table_02_populations:
    kind: *table_2
    experiments: [table_2_populations]
    statistics: [mean, converged_runs]
    caption: >
      Table 2 at the stated population of 20, and at 50 and 100. The larger ones were tried because they fit; the
      published values stand beside each.
  table_02_equal_budget:
    kind: success
    experiments: [equal_budget]
    metrics: [SR]
    caption: >
      The share of converged runs when every algorithm has 8,080 evaluations and a step of 0.015π, with the
      optimum in its usual place and at a random one.
  table_03_functions:
    kind: qiealab.papers.zhang_wang_zhang_2014.tables:table_3
    experiments: [table_4_readings]
    caption: >
      The paper's Table 3: the functions of Tables 4 and 5, as we run them. Its F4 is Schwefel 2.22 by formula and
      2.26 by description; we use 2.26 in Table 4 and 2.22 in Table 5.
  table_04_quantum_rivals:
    kind: &table_4 qiealab.papers.zhang_wang_zhang_2014.tables:table_4
    experiments: [table_4]
    statistics: [mean, std]
    caption: "The paper's Table 4: the best value that bQIEA, rQIEA and FCQIEA find in 30 dimensions."
  table_04_readings:
    kind: *table_4
    experiments: [table_4_readings]
    statistics: [mean]
    caption: >
      Table 4 under other readings. Favourable FCQIEA clamps its angles and mutates with probability 0.01.
      Collapsing FCQIEA turns away from the best chromosome, clamps and never mutates, which puts three of its
      chains on the centre of the box. Diagonal FCQIEA gives all variables one gene. All three were found by fit.
  table_05_classic_rivals:
    kind: &table_5 qiealab.papers.zhang_wang_zhang_2014.tables:table_5
    experiments: [table_5]
    statistics: [success_percent, mean]
    caption: >
      The paper's Table 5: success rate and mean best value after G generations or 30,000 evaluations, whichever
      comes first. GA, PSO and ABC have conventional settings of our choice.
  table_05_times:
    kind: *table_5
    experiments: [table_5]
    statistics: [time_s]
    caption: The times of Table 5. The paper gives none where no run succeeded.
  table_05_readings:
    kind: *table_5
    experiments: [table_5_readings]
    statistics: [success_percent, mean]
    caption: >
      FCQIEA's column of Table 5 under other readings. Favourable FCQIEA clamps its angles and mutates with
      probability 0.01. Collapsing FCQIEA puts three chains on the centre of the box, where F1 to F4 have their
      optimum. Diagonal FCQIEA gives all variables one gene, and every optimum lies on that line. All three were
      found by fit.
  table_05_uncapped:
    kind: *table_5
    experiments: [table_5_uncapped]
    statistics: [success_percent, mean]
    caption: Rows of Table 5 run for all G generations, without the cap of 30,000 evaluations.
  bias_scores:
    kind: centre_bias
    experiments: [bias]
    caption: What each algorithm loses when the optimum moves along the box's diagonal, or off it.
  bias_errors:
    kind: centre_bias
    experiments: [bias]
    by: problem
    caption: Mean error on each function after 30,000 evaluations, for each place of the optimum.

figures:
  figure_04_goldstein_price_surface:
    kind: surface
    experiments: []
    problems: [goldstein_price]
    log: true
    caption: The Goldstein-Price function on a log scale. Its minimum is 3, at (0, -1).
  figure_05_shubert_surface:
    kind: surface
    experiments: []
    problems: [shubert]
    caption: >
      The function that the paper calls Shubert, with a cosine in both variables. Its maximum is 10, at the centre.
  figure_06_step_goldstein_price: &steps
    kind: qiealab.papers.zhang_wang_zhang_2014.figures:steps
    experiments: [steps]
    where: {problem: goldstein_price}
    caption: >
      FCQIEA's final error against its rotation step, with 10 chromosomes, 100 generations and no mutation: the
      median of the runs, with a band between the quartiles. Right, the share of runs with an error of 0.005 or less.
  figure_07_step_shubert: {<<: *steps, where: {problem: shubert}}
  figure_06_07_steps_without_ties:
    <<: *steps
    experiments: [steps_without_ties]
    where: {}
    per: problem
    caption: The same plot with no turn on a tie, as the paper's Table 1 has it
  figure_08_step_ratios_goldstein_price: &step_ratios
    kind: qiealab.papers.zhang_wang_zhang_2014.figures:step_ratios
    experiments: [step_ratios]
    where: {problem: goldstein_price}
    caption: >
      FCQIEA's final error when φ turns K times as far as β, and θ L times as far as φ: the median of the runs,
      with a band between the quartiles.
  figure_09_step_ratios_shubert:
    <<: *step_ratios
    where: {problem: shubert}
    show: success
    caption: >
      The share of FCQIEA's runs with an error of 0.005 or less, when φ turns K times as far as β, and θ L times as
      far as φ. Most runs end in one of two optima, so a median would show little.
  figure_10_mutation_goldstein_price: &mutation
    kind: qiealab.papers.zhang_wang_zhang_2014.figures:mutation
    experiments: [mutation]
    where: {problem: goldstein_price}
    caption: >
      Left, FCQIEA's mean final error for each step and mutation probability. Right, each seed's error averaged
      over the steps: the median of the seeds, with a band between the quartiles.
  figure_11_mutation_shubert: {<<: *mutation, where: {problem: shubert}}
  figure_12_ten_runs_goldstein_price: &ten_runs
    kind: qiealab.papers.zhang_wang_zhang_2014.figures:ten_runs
    experiments: [table_2]
    where: {problem: goldstein_price}
    caption: >
      Left, the final errors of our first ten runs of Table 2. Right, what the paper's table says of its ten; an
      error that rounds to 0 there is drawn at 5e-5.
  figure_13_ten_runs_shubert: {<<: *ten_runs, where: {problem: shubert}}
  figure_14_convergence_rastrigin:
    kind: convergence
    experiments: [table_5]
    where: {problem: rastrigin, setting: [G = 1000, G = 10000]}
    caption: >
      The course of Table 5's runs on Rastrigin: median error, with a band between the quartiles. Errors below
      1e-8 are drawn at that level. The paper cites its Figure 14 for this comparison; our copy of the text lacks
      the plot, so the form is ours.

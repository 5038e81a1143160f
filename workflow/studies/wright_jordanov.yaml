# docs/wright_jordanov.md explains each reading, and maps the paper's tables and figures to their files.
title: "Wright and Jordanov (2017): four QIEAs in high dimensions"
description: >
  Two binary algorithms, Classic and HSB, and two real-coded ones, RCQIEA and SRQEA, on 13 traditional
  functions, CEC-2013 and four real-world problems. The algorithms and the forms of the problems follow a
  reading that was fitted to the published numbers. The experiment "readings" sets the literal one beside it.
paper: wright_jordanov
default_outputs: false

# What an experiment does not set, it takes from here.
algorithms: [classic, hsb, rcqiea, srqea]
dimensions: 30
evaluations_per_dimension: 10_000
runs: 51
scales:
  quick: {evaluations_per_dimension: 100, runs: 3}

experiments:
  traditional:
    description: >
      Yao, Liu and Lin's 13 functions, in the forms that the published errors point to: shifted, and within ±100.
    problems: &traditional
      - &sphere {name: sphere, form: shifted}
      - &schwefel_2_22 {name: schwefel_2_22, label: Schwefel 2.22 (inferred), form: without_product}
      - {name: weighted_sphere, label: Schwefel 1.2 (inferred), form: shifted}
      - &schwefel_2_21 {name: schwefel_2_21, form: shifted}
      - &rosenbrock {name: rosenbrock, label: Rosenbrock (inferred), form: shifted}
      - {name: step, form: shifted}
      - {name: quartic, label: Quartic (inferred), form: shifted}
      - {name: schwefel_2_26, label: Schwefel 2.26 (inferred), form: shifted}
      - &rastrigin {name: rastrigin, form: shifted}
      - &ackley {name: ackley, label: Ackley (inferred), form: shifted}
      - &griewank {name: griewank, form: shifted}
      - {name: penalized_1, label: Penalised 1 (inferred), form: shifted}
      - {name: penalized_2, label: Penalised 2 (inferred), form: shifted}
    # One grid in three parts, so that the real-coded runs behind Tables 5-7 are never thinned.
    cases: &four_dimensions
      - dimensions: [10, 50, 100]
        scales: {standard: {runs: 8}} # with fewer, no rank-sum test survives the correction for so many
      - algorithms: [classic, hsb]
        scales: {standard: {runs: 8}, quick: {evaluations: 50_000}}
      - algorithms: [rcqiea, srqea]
        scales: {quick: {evaluations: 50_000}}
    scales:
      quick: {problems: [*sphere, *schwefel_2_21, *rosenbrock]}

  cec2013:
    description: >
      CEC-2013 f2 to f20, as the organisers' report defines them, f14 and f15 with both tails alike, and f17
      without its second funnel. The paper's main tables leave out f1, which is another Sphere.
    problems:
      - cec2013_f2
      - &f3 {name: cec2013_f3, form: report}
      - cec2013_f4
      - &f5 {name: cec2013_f5, form: report}
      - cec2013_f6
      - &f7 {name: cec2013_f7, form: report}
      - &f8 {name: cec2013_f8, form: report}
      - &f9 {name: cec2013_f9, form: report}
      - cec2013_f10
      - &f11 {name: cec2013_f11, form: report}
      - &f12 {name: cec2013_f12, form: report}
      - &f13 {name: cec2013_f13, form: report}
      - &f14 {name: cec2013_f14, form: folded}
      - &f15 {name: cec2013_f15, form: folded}
      - cec2013_f16
      - &f17 {name: cec2013_f17, form: one_funnel}
      - cec2013_f18
      - &f19 {name: cec2013_f19, form: report}
      - &f20 {name: cec2013_f20, form: report}
    cases: *four_dimensions
    scales:
      quick: {problems: [cec2013_f4, *f5]}

  cec2013_sphere:
    description: The one row of Table 9 that Table 2 lacks.
    algorithms: srqea
    problems: cec2013_f1
    dimensions: 50
    scales:
      standard: {runs: 5}

  real_world:
    description: >
      Four problems of CEC-2011. The published Lennard-Jones energies are out of reach for five and ten atoms,
      so the inferred forms have one more, fixed at the origin.
    problems:
      - fm_sound
      - &lennard_jones_5 {name: lennard_jones_5, label: Lennard-Jones 5 + 1 (inferred), extra_atom: true}
      - {name: lennard_jones_10, label: Lennard-Jones 10 + 1 (inferred), extra_atom: true}
      - radar
    evaluations: 150_000
    scales:
      standard: {runs: 15}
      quick: {problems: [fm_sound, *lennard_jones_5, radar]}

  stated_atoms:
    description: The Lennard-Jones problems with the number of atoms that the paper states.
    problems: [lennard_jones_5, lennard_jones_10]
    evaluations: 150_000
    scales:
      standard: {runs: 15}
      quick: {problems: lennard_jones_5}

  step_size:
    description: >
      The rotation step, in multiples of π. The paper does not give its grids; every step in its Table 1
      lies on these.
    algorithms:
      - {name: hsb, sweep: {step: {from: 0.002, to: 0.0191, step: 0.0009}}}
      - {name: srqea, sweep: {step: {from: 0.001, to: 0.007, step: 0.0003}}}
    problems:
      [cec2013_f1, cec2013_f2, *f3, cec2013_f4, *f5, cec2013_f6, *f7, *f8, *f9, cec2013_f10, *f11, *f12, *f13,
       *f14, *f15, cec2013_f16, *f17, cec2013_f18, *f19, *f20]
    runs: 30
    scales:
      standard:
        runs: 5
        algorithms: &three_steps
          - {name: hsb, sweep: {step: [0.002, 0.01, 0.0191]}}
          - {name: srqea, sweep: {step: [0.001, 0.004, 0.007]}}
      quick: {algorithms: *three_steps, problems: [cec2013_f1, *f11]}

  population:
    description: Population sizes from 5 to 50 at one budget.
    problems: *traditional
    sweep:
      population: {from: 5, to: 50, step: 5}
    scales:
      standard: {runs: 5, sweep: &three_sizes {population: [5, 25, 50]}}
      quick: {problems: [*sphere, *rastrigin], sweep: *three_sizes}

  differential:
    description: >
      jDE and JADE, which Table 7 quotes from another study, on the standard definitions of the 13 functions.
      A run ends once it meets the table's threshold.
    algorithms: [jde, jade]
    expected_evaluations: 150_000
    cases:
      - problems:
          [sphere, schwefel_2_22, schwefel_1_2, schwefel_2_21, rosenbrock, step, schwefel_2_26, rastrigin,
           ackley, griewank, penalized_1, penalized_2]
        stop_at_error: 1e-8
        scales: {quick: {problems: [sphere, step], evaluations: 70_000}}
      - problems: quartic_noise
        stop_at_error: 1e-2
        scales: {quick: {skip: true}}

  fep:
    description: FEP, which Table 6 quotes from its authors, on the standard definitions and at their budgets.
    algorithms: fep
    runs: 50
    cases:
      - {evaluations: 150_000, problems: [sphere, step, ackley, penalized_1, penalized_2],
         scales: {quick: {problems: sphere}}}
      - {evaluations: 200_000, problems: [schwefel_2_22, griewank], scales: &not_in_quick {quick: {skip: true}}}
      - {evaluations: 300_000, problems: quartic_noise, scales: *not_in_quick}
      - {evaluations: 500_000, problems: [schwefel_1_2, schwefel_2_21, rastrigin], scales: *not_in_quick}
      - {evaluations: 900_000, problems: schwefel_2_26, scales: *not_in_quick}
      - {evaluations: 2_000_000, problems: rosenbrock, scales: *not_in_quick}
    scales:
      standard: {runs: 10}

  spso:
    description: SPSO-2011, which Table 9 quotes from the competition, on CEC-2013 as its program defines it.
    algorithms: spso2011
    problems:
      [cec2013_f1, cec2013_f2, cec2013_f3, cec2013_f4, cec2013_f5, cec2013_f6, cec2013_f7, cec2013_f8,
       cec2013_f9, cec2013_f10, cec2013_f11, cec2013_f12, cec2013_f13, cec2013_f14, cec2013_f15,
       cec2013_f16, cec2013_f17, cec2013_f18, cec2013_f19, cec2013_f20]
    dimensions: 50
    scales:
      standard: {runs: 5}
      quick: {problems: cec2013_f4}

  other_qieas:
    description: The settings under which Table 8 meets other authors' QIEAs, each named after its rival.
    algorithms: [hsb, srqea]
    problems: [*sphere, *rastrigin, *ackley, schwefel_7, *griewank]
    cases:
      - {label: HRCQEA, evaluations: 300_000, runs: 50, scales: {standard: {runs: 10}}}
      - {label: RQEA, dimensions: 50, evaluations: 500_000, runs: 25, scales: {standard: {runs: 5}}}
      - {label: NQPSO, evaluations: 200_000, runs: 30, scales: {standard: {runs: 10}}}
      - label: QGAXM
        problems: [*sphere, *rastrigin, *rosenbrock, *griewank]
        dimensions: 50
        evaluations: 10_000
        runs: 30
    scales:
      quick: {problems: *sphere}

  qbits:
    description: The start of the binary algorithms' runs, in which their Q-bits settle.
    algorithms: [classic, hsb]
    samples: 300
    generations: 1500 # a quarter of the usual budget
    cases:
      - {problems: *griewank, record: probabilities}
      - {problems: *sphere, record: diversity}
    scales:
      quick: {generations: 150}

  rotation:
    description: The angles that RCQIEA's gate asks for, one from each generation.
    algorithms: rcqiea
    problems: *griewank
    runs: 5
    record: rotation
    samples: 400
    scales:
      quick: {evaluations: 40_000}

  diversity:
    description: How far the angles of the real-coded algorithms differ within the population.
    algorithms: [rcqiea, srqea]
    problems: [cec2013_f2, *f3, cec2013_f4, *f5, cec2013_f6]
    record: diversity
    scales:
      standard: {runs: 5}
      quick: {problems: [cec2013_f4, *f5], evaluations: 10_000}

  overhead:
    description: Runs for timing. They are short, because a binary run that has settled costs almost nothing.
    options: {shortcut: false}
    problems: sphere
    evaluations: 3000
    scales:
      quick: {runs: 51}

  readings:
    description: >
      Other ways to read the paper, in 50 dimensions: the literal one, the standard problems, and the fitted
      reading with one of its changes undone. Its fourth change concerns only the unit of SP.
    dimensions: 50
    runs: 15
    # Schwefel 2.22 keeps its product in every case here; readings_forms shows what that changes.
    problems:
      - *sphere
      - &with_product {name: schwefel_2_22, label: Schwefel 2.22 (inferred), form: shifted}
      - *rastrigin
      - *ackley
      - *f3
      - *f17
      - *f19
    cases:
      - label: Fitted
      - label: Literal
        options: {reading: literal}
        problems:
          - sphere
          - &wide_2_22 {name: schwefel_2_22, label: Schwefel 2.22 (inferred), bounds: [-100, 100]}
          - rastrigin
          - &wide_ackley {name: ackley, label: Ackley (inferred), bounds: [-100, 100]}
          - cec2013_f3
          - cec2013_f17
          - cec2013_f19
        scales: &centred {quick: {problems: sphere}}
      - label: Standard problems
        problems: [sphere, schwefel_2_22, rastrigin, ackley, cec2013_f3, cec2013_f17, cec2013_f19]
        scales: *centred
      - label: Without the shift
        problems: [sphere, *wide_2_22, rastrigin, *wide_ackley, *f3, *f17, *f19]
        scales: *centred
      - label: All bits turn
        algorithms: [classic, {name: hsb, half_index: string}]
        options: {reading: literal}
      - {label: Half index per variable, algorithms: hsb, options: {half_index: variable}}
      - {label: Without line 14, algorithms: [rcqiea, srqea], options: {reading: literal}}
      - label: CEC as programmed
        problems: [*sphere, *with_product, *rastrigin, *ackley, cec2013_f3, cec2013_f17, cec2013_f19]
    scales:
      standard: {runs: 5}
      quick: {problems: *sphere}

  readings_forms:
    description: Schwefel 2.22 and CEC f14 and f15 in 50 dimensions, in their fitted forms and as their sources define them.
    dimensions: 50
    runs: 15
    cases:
      - label: Fitted
        problems: [*schwefel_2_22, *f14, *f15]
        scales: {quick: {problems: *f14}}
      - label: As defined
        problems: [*with_product, cec2013_f14, cec2013_f15]
        scales: {quick: {problems: cec2013_f14}}
    scales:
      standard: {runs: 5}

  readings_formulas:
    description: >
      Forms of three functions that pass through 0, which would explain why their published SP is the same at
      every threshold. They were chosen on these very cells, with nothing held out.
    algorithms: [rcqiea, srqea]
    runs: 20
    expected_evaluations: 20_000
    cases:
      - problems: {name: quartic_noise, label: "Quartic, noisy, less 1", form: shifted}
        stop_at_error: 1
      - problems:
          - {name: penalized_1, label: "Penalised 1, last term not squared", form: unsquared}
          - {name: penalized_2, label: "Penalised 2, last term not squared", form: unsquared}
        stop_at_error: 1e-8
    scales:
      quick: {evaluations: 20_000}

tables:
  table_01_best_steps:
    kind: qiealab.papers.wright_jordanov.tables.steps:best_steps
    experiments: step_size
    caption: Table 1. The best rotation step of HSB and SRQEA on each 30-D function of CEC-2013, in multiples of π.
  table_02_errors_50d:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:beside_published
    table: 2
    experiments: [traditional, cec2013]
    where: {dimension: 50}
    caption: Table 2. Final errors on the traditional functions and CEC-2013 in 50 dimensions.
  table_02_errors_10d: &errors
    kind: summary
    experiments: [traditional, cec2013]
    where: {dimension: 10}
    statistics: [best, mean, std]
    caption: Beside Table 2. Final errors in 10 dimensions, which the paper discusses but does not tabulate.
  table_02_errors_30d:
    <<: *errors
    where: {dimension: 30}
    caption: Beside Table 2. Final errors in 30 dimensions, which the paper discusses but does not tabulate.
  table_03_errors_100d:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:beside_published
    table: 3
    experiments: [traditional, cec2013]
    where: {dimension: 100}
    caption: Table 3. Final errors on the traditional functions and CEC-2013 in 100 dimensions.
  table_04_real_world:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:beside_published
    table: 4
    experiments: [real_world, stated_atoms]
    value: best
    caption: >
      Table 4. Final objective values on the real-world problems. Lennard-Jones appears with one more atom than the
      paper states (inferred), and as stated.
  table_05_success_rates:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:comparison
    table: 5
    experiments: [traditional, cec2013]
    caption: >
      Table 5. How often (SR) and how soon (SP) the real-coded algorithms bring the error down to a threshold, in 30
      dimensions. SP is the mean number of evaluations of the successful runs, divided by SR.
  table_06_against_fep_and_made:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:comparison
    table: 6
    experiments: [traditional, fep]
    caption: >
      Table 6. Final errors of SRQEA in 30 dimensions, beside those quoted for FEP and MADE at their own budgets.
      Our FEP runs on the standard definitions.
  table_07_against_differential_evolution:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:comparison
    table: 7
    experiments: [traditional, differential]
    caption: >
      Table 7. Success rate and success performance in 30 dimensions, for an error of 1e-8 (1e-2 on the quartic).
      Our jDE and JADE run on the standard definitions of all 13 functions.
  table_08_against_other_qieas:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:comparison
    table: 8
    experiments: other_qieas
    caption: >
      Table 8. Final errors of HSB and SRQEA beside those quoted for five other QIEAs, at each rival's budget but at
      most 10,000 evaluations per dimension. This RQEA is a region-based algorithm, not Zhang and Rong's. The paper
      does not define the last problem, so we do not run it.
  table_09_against_spso_and_ga:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:comparison
    table: 9
    experiments: [cec2013_sphere, cec2013, spso]
    caption: >
      Table 9. Final errors of SRQEA on CEC-2013 in 50 dimensions, beside those quoted for SPSO-2011 and a GA. Our
      SPSO-2011 runs on the functions of the organisers' program.
  table_10_real_world_rivals:
    kind: qiealab.papers.wright_jordanov.tables.comparisons:comparison
    table: 10
    experiments: [real_world, stated_atoms]
    caption: >
      Table 10. Final objective values of SRQEA on the real-world problems, beside those quoted for three methods
      built on differential evolution. Their energies are to be set against ours for the stated atoms.
  table_11_overhead:
    kind: qiealab.papers.wright_jordanov.tables.overhead:overhead
    experiments: overhead
    caption: >
      Table 11. The time that each algorithm adds to its objective's, in units of 1,000 evaluations of the 30-D
      Sphere.
  readings:
    kind: qiealab.papers.wright_jordanov.tables.readings:readings
    experiments: readings
    per: algorithm
    caption: Mean errors in 50 dimensions under each reading of the paper, beside the published ones
  readings_forms:
    kind: qiealab.papers.wright_jordanov.tables.readings:forms
    experiments: readings_forms
    caption: >
      Mean errors in 50 dimensions on three functions, in their fitted forms and as their sources define them, beside
      the published ones.
  readings_success_performance:
    kind: qiealab.papers.wright_jordanov.tables.readings:success_performances
    experiments: [traditional, cec2013, readings_formulas]
    where: {dimension: 30, algorithm: [rcqiea, srqea]}
    caption: >
      Success performance at an error of 1e-8 in 30 dimensions: ours, beside the published figure as printed and
      divided by 4.
  readings_fit:
    kind: qiealab.papers.wright_jordanov.tables.fit:fit_table
    experiments: [traditional, cec2013, cec2013_sphere, real_world, other_qieas, step_size, fep, spso, differential]
    caption: >
      How near our figures come to the published ones, by the part that each value played in fitting the reading.
      The values that played none are the true test; for HSB, only the real-world problems and CEC f8.

figures:
  figure_01_qbit_probabilities:
    kind: qiealab.papers.wright_jordanov.figures.qbits:probabilities
    experiments: qbits
    where: {problem: griewank}
    caption: >
      Figure 1. The 24 Q-bits of one variable in the first quarter of one run on the 30-D Griewank function. Pale
      Q-bits are undecided, and dark ones have settled.
  figure_02_random_walks:
    kind: qiealab.papers.wright_jordanov.figures.qbits:random_walks
    experiments: []
    caption: >
      Figure 2. Ten Q-bits that the objective does not steer, and 200 more in grey. Each turns by π/100 towards its
      own latest sample.
  figure_03_rotation_angles:
    kind: qiealab.papers.wright_jordanov.figures.qbits:rotations
    experiments: rotation
    caption: >
      Figure 3. The rotations that RCQIEA's gate asks for in one run on the 30-D Griewank function, one trial from
      each generation. A quarter turn already spans every amplitude.
  figure_04_population_sizes:
    kind: qiealab.papers.wright_jordanov.figures.population:population_sizes
    experiments: population
    caption: >
      Figure 4. On how many of the traditional functions each population size gives an algorithm its lowest minimum
      or mean error, in 30 dimensions. Sizes that tie all count.
  figure_05_heat_map:
    kind: heat_map
    experiments: cec2013
    where: {dimension: [50, 100]}
    per: dimension
    statistic: best
    caption: Figure 5. The lowest error of each algorithm on CEC-2013, scaled on each function from best to worst
  figure_05_heat_map_log:
    kind: heat_map
    experiments: cec2013
    where: {dimension: [50, 100]}
    per: dimension
    statistic: best
    log: true
    caption: Beside Figure 5. The same for the logarithm of the lowest error, which separates the better algorithms
  figure_06_ecdf_all:
    kind: error_ecdf
    experiments: [traditional, cec2013, real_world]
    caption: >
      Figure 6. The share of problems on which an algorithm's mean error, scaled from the best algorithm's (0) to
      the worst one's (1), is at most a given value. Higher is better. All problems in all dimensions.
  figure_06_ecdf_traditional:
    kind: error_ecdf
    experiments: traditional
    caption: Figure 6. The distribution of scaled mean errors on the traditional functions, in all four dimensions.
  figure_06_ecdf_traditional_log:
    kind: error_ecdf
    experiments: traditional
    log: true
    caption: Beside Figure 6. The same for the logarithm of the mean error, which separates RCQIEA and SRQEA.
  figure_06_ecdf_cec2013_100d:
    kind: error_ecdf
    experiments: cec2013
    where: {dimension: 100}
    caption: Figure 6. The distribution of scaled mean errors on CEC-2013 in 100 dimensions.
  figure_06_ecdf_real_world:
    kind: error_ecdf
    experiments: real_world
    caption: Figure 6. The distribution of scaled mean errors on the real-world problems.
  figure_06_ecdf_cec2013_100d_ratio:
    kind: error_ecdf
    experiments: cec2013
    where: {dimension: 100}
    scale: error_ratio
    caption: >
      Figure 6, on the scale that its text suggests. Each mean error on CEC-2013 in 100 dimensions is divided by the
      best algorithm's.
  figure_06_ecdf_real_world_ratio:
    kind: error_ecdf
    experiments: real_world
    scale: value_ratio
    caption: >
      Figure 6, on the scale that gives the paper's order from its own Table 4. Each mean value is divided by the best
      algorithm's. The Lennard-Jones energies are negative, so a ratio below 1 is a worse result, and a lead there is
      an artefact.
  figure_07_timelines:
    kind: convergence
    experiments: [traditional, cec2013]
    where: {problem: [cec2013_f5, schwefel_2_21], dimension: 100}
    centre: mean
    time: normalised
    root: 10
    caption: >
      Figure 7. The tenth root of the mean error so far, in 100 dimensions. Bands lie between the quartiles. Errors
      below 1e-8 are drawn at that level, whose root is 0.16.
  figure_07_timelines_traditional: &timelines
    kind: convergence
    experiments: traditional
    per: dimension
    time: normalised
    start: 0.002
    ceiling: 1e12 # a random point can have an error of 1e160
    caption: Beside Figure 7. The median error on each traditional function, with quartile bands
  figure_07_timelines_cec2013:
    <<: *timelines
    experiments: cec2013
    caption: Beside Figure 7. The median error on each function of CEC-2013, with quartile bands
  figure_07_timelines_real_world:
    <<: *timelines
    experiments: [real_world, stated_atoms]
    per: []
    caption: Beside Figure 7. The median error on each real-world problem, with quartile bands.
  figure_08_diversity_binary:
    kind: measure
    experiments: qbits
    where: {problem: sphere}
    name: diversity
    caption: >
      Figure 8. Diversity of the binary algorithms in the first quarter of a 30-D run: the variance of a Q-bit's
      probability across the population, averaged over the Q-bits. Means, with quartile bands.
  figure_08_diversity_real_coded:
    kind: qiealab.papers.wright_jordanov.figures.qbits:diversity_by_function
    experiments: diversity
    caption: >
      Figure 8. Diversity of the real-coded algorithms on CEC-2013 in 30 dimensions: the variance of β² across the
      population, averaged over the variables and the runs. The fitted line 14 shrinks α alike on every function,
      so their curves overlap.
  step_sweep:
    kind: qiealab.papers.wright_jordanov.figures.steps:step_sweeps
    experiments: step_size
    per: algorithm
    caption: The median error at every step behind Table 1, with bands between the quartiles

# `audit: true` in any study reuses the experiment `bias`, and the outputs that name it alone.
title: Bias audit and leaderboard
description: >
  Most classic test functions have their optimum at the centre of the box, which flatters any method that
  drifts there. This study moves the optimum and measures what each algorithm loses. It then ranks all of them
  on CEC-2013, whose optima are already moved, with random search as the floor and L-SHADE and CMA-ES as
  modern baselines. Every algorithm has its default options and the same budget.

algorithms:
  [classic, hsb, rcqiea, srqea, qea, qea_h_epsilon, tpqea, cep, fep, rqea, crga, cqiea, dcqiea, tcqiea, fcqiea,
   qpso, qiea_r, qmde, ga, pso, spso2011, abc, de, jde, jade, lshade, ipop_cmaes, random_search]
stop_at_error: 1e-8 # smaller errors count as 1e-8 or 0 everywhere, so this only saves time
default_outputs: false

experiments:
  bias:
    description: >
      Kudela's test for centre bias, on Yao's functions: each is solved with its optimum in the usual place,
      moved along the box's diagonal, and scattered, that is moved in each coordinate separately.
    problems:
      [sphere, schwefel_2_22, schwefel_1_2, schwefel_2_21, rosenbrock, step, quartic_noise, schwefel_2_26,
       rastrigin, ackley, griewank, penalized_1, penalized_2]
    dimensions: 30
    evaluations: 50000
    runs: 20
    sweep:
      problem.shift: [usual, diagonal, scattered]
    scales:
      quick: {problems: [sphere, rastrigin], dimensions: 10, evaluations: 2000, runs: 3}

  leaderboard:
    description: >
      All of CEC-2013 at 30% of the competition's budget, so the errors are not comparable with its entries.
    problems:
      [cec2013_f1, cec2013_f2, cec2013_f3, cec2013_f4, cec2013_f5, cec2013_f6, cec2013_f7,
       cec2013_f8, cec2013_f9, cec2013_f10, cec2013_f11, cec2013_f12, cec2013_f13, cec2013_f14,
       cec2013_f15, cec2013_f16, cec2013_f17, cec2013_f18, cec2013_f19, cec2013_f20, cec2013_f21,
       cec2013_f22, cec2013_f23, cec2013_f24, cec2013_f25, cec2013_f26, cec2013_f27, cec2013_f28]
    dimensions: 10
    evaluations: 30000
    runs: 51
    scales:
      standard: {runs: 7} # with fewer, no test could pass the correction for 28 problems
      quick:
        algorithms: [hsb, srqea, rqea, fcqiea, lshade, ipop_cmaes, random_search]
        problems: [cec2013_f1, cec2013_f6, cec2013_f11, cec2013_f14]
        evaluations: 2000
        runs: 3

tables:
  bias_scores:
    kind: centre_bias
    experiments: [bias]
    caption: Centre-bias scores, with the errors behind them.
  bias_errors:
    kind: centre_bias
    experiments: [bias]
    by: problem
    caption: Mean error on each function, for each place of the optimum.
  leaderboard_ranks:
    kind: ranks
    experiments: [leaderboard]
    caption: The CEC-2013 leaderboard.
  leaderboard_significance:
    kind: significance
    experiments: [leaderboard]
    reference: lshade
    caption: L-SHADE against each other algorithm on CEC-2013.
  leaderboard_against_random_search:
    kind: significance
    experiments: [leaderboard]
    reference: random_search
    caption: Random search against each other algorithm on CEC-2013. A loss means that the other one is better.
  leaderboard_summary:
    kind: summary
    experiments: [leaderboard]
    caption: Final errors on CEC-2013.

figures:
  bias_scores:
    kind: centre_bias
    experiments: [bias]
    caption: >
      Left, each algorithm's error for each place of the optimum: the geometric mean over the functions of the
      mean over the runs. Right, its score, which is the moved error over the usual one, with a 90% interval.
      Scores in the shaded area are flagged.
  bias_ratios:
    kind: centre_bias
    experiments: [bias]
    by: problem
    caption: >
      What moving the optimum costs on each function, in powers of ten of the mean error. Red is worse than
      with the optimum in its usual place. Changes of less than half a power carry no number.
  leaderboard_ranks:
    kind: critical_difference
    experiments: [leaderboard]
    caption: Mean ranks on CEC-2013. Nemenyi's test on so many algorithms is weak; the tables test them in pairs.
  leaderboard_runtime:
    kind: runtime_ecdf
    experiments: [leaderboard]
    caption: Share of (run, target) pairs reached on CEC-2013, against evaluations.

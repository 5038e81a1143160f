# snakemake --cores all --config studies='[benchmarks/cmaes_forms.yaml]' archives='[results/reference]'
title: Our CMA-ES against pycma
description: >
  The first two experiments have the settings of the audit, so the archive holds their runs. The third adds
  rotated functions in 30 dimensions.
algorithms: [ipop_cmaes, cmaes]
stop_at_error: 1e-8
default_outputs: false

experiments:
  cec2013_10d: {problems: cec2013, dimensions: 10, evaluations: 30000, runs: 51}
  shifted_30d:
    problems:
      [sphere, schwefel_2_22, schwefel_1_2, schwefel_2_21, rosenbrock, step, quartic_noise, schwefel_2_26,
       rastrigin, ackley, griewank, penalized_1, penalized_2]
    options: {problem.shift: scattered}
    dimensions: 30
    evaluations: 50000
    runs: 20
  rotated_30d:
    problems: [cec2013_f2, cec2013_f4, cec2013_f6, cec2013_f10, cec2013_f12, cec2013_f15]
    dimensions: 30
    evaluations: 15000
    runs: 10

tables:
  tests: {kind: significance, per: experiment, caption: Our CMA-ES against pycma}
  errors: {kind: summary, per: experiment, caption: Final errors}
  success: {kind: success, per: experiment, caption: Evaluations to an error of 1e-8}

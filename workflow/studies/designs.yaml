# Not in the default list. All four experiments were written down before any ran; docs/designs.md has the result.
title: QIEAs on engineering designs and CEC-2006
description: >
  Four quantum-inspired algorithms meet DE, L-SHADE and CMA-ES on problems with constraints. Every algorithm has
  its default options, and none was made or tuned for constraints. They all get the feasibility rules, unless an
  experiment says otherwise. QMDE is this project's own design.

algorithms: [qmde, srqea, qpso, qea_h_epsilon, de, lshade, ipop_cmaes]
runs: 25
default_outputs: false
scales:
  standard: {runs: 7}
  quick: {evaluations: 1000, runs: 3}

experiments:
  Designs:
    description: The seven designs in their usual form.
    problems: [pressure_vessel, spring, welded_beam, speed_reducer, three_bar_truss, gear_train, cantilever]
    evaluations: 30_000
    scales:
      quick: {problems: [pressure_vessel, spring]}

  Variants:
    description: The other forms of these designs. They are ranked apart, so that no design counts four times.
    problems: [
      pressure_vessel_continuous, pressure_vessel_240, pressure_vessel_continuous_240, welded_beam_j4,
      welded_beam_cec2020, welded_beam_ragsdell, speed_reducer_78, speed_reducer_cec2020, cantilever_27,
    ]
    evaluations: 30_000
    scales:
      quick: {skip: true}

  CEC-2006:
    description: >
      The competition's protocol up to its second checkpoint, which is a tenth of its budget. A run ends at an
      error of 1e-8. g20 is left out, because no feasible point of it is known.
    protocol: cec2006
    problems: [
      cec2006_g01, cec2006_g02, cec2006_g03, cec2006_g04, cec2006_g05, cec2006_g06, cec2006_g07, cec2006_g08,
      cec2006_g09, cec2006_g10, cec2006_g11, cec2006_g12, cec2006_g13, cec2006_g14, cec2006_g15, cec2006_g16,
      cec2006_g17, cec2006_g18, cec2006_g19, cec2006_g21, cec2006_g22, cec2006_g23, cec2006_g24,
    ]
    evaluations: 50_000
    stop_at_error: 1e-8
    scales:
      quick: {problems: [cec2006_g06, cec2006_g11]}

  Equalities with the epsilon level:
    description: >
      The nine problems of CEC-2006 that have equalities and that an entrant solved, under the handling that
      suits equalities.
    protocol: cec2006
    problems: [
      cec2006_g03, cec2006_g05, cec2006_g11, cec2006_g13, cec2006_g14, cec2006_g15, cec2006_g17, cec2006_g21,
      cec2006_g23,
    ]
    options: {constraint_handling: epsilon}
    evaluations: 50_000
    stop_at_error: 1e-8
    scales:
      quick: {skip: true}

tables:
  leaderboard:
    kind: leaderboard
    per: experiment
    caption: Places by mean rank, with feasible runs first
  values:
    kind: summary
    experiments: [Designs, Variants]
    per: experiment
    value: best
    statistics: [best, median]
    caption: Final values after 30,000 evaluations
  qmde_against_the_rest:
    kind: significance
    reference: qmde
    per: experiment
    caption: QMDE against each other algorithm
  errors:
    kind: cec2006
    experiments: CEC-2006
    caption: Errors and violations on CEC-2006, in the competition's form
  success:
    kind: cec2006_success
    experiments: [CEC-2006, Equalities with the epsilon level]
    per: experiment
    caption: Feasible rates, success rates and evaluations to success

figures:
  ranks:
    kind: critical_difference
    experiments: [Designs, CEC-2006]
    per: experiment
    caption: Mean ranks. A bar joins algorithms that the test does not tell apart
  convergence:
    kind: convergence
    experiments: Designs
    caption: The error of the best feasible design so far
  convergence_on_cec2006:
    kind: convergence
    experiments: CEC-2006
    caption: The error of the best feasible point so far on CEC-2006

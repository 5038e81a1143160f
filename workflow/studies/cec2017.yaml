# Not in the default list. Its runs go in workflow/archives/cec2017, which an installed package carries too.
title: QIEAs against competition winners on CEC-2017
description: >
  The competition's whole protocol in 10 and 30 dimensions. Three real-coded QIEAs meet three leading forms of
  differential evolution, CMA-ES, and plain DE and PSO. Every algorithm has its default options. QMDE is this
  project's own design, and was frozen before it first ran on this suite. The authors of jSO and L-SRTDE made
  theirs for competitions on it.

protocol: cec2017
dimensions: [10, 30]
algorithms: [l_srtde, jso, lshade, ipop_cmaes, de, pso, qmde, srqea, qpso]
default_outputs: false
scales:
  standard: {runs: 7} # with fewer, no test could pass the correction for 29 problems
  quick: {problems: [cec2017_f5, cec2017_f11], dimensions: 10, evaluations: 2000, runs: 3}

tables:
  leaderboard:
    kind: leaderboard
    per: dimension
    caption: The CEC-2017 leaderboard
  qmde_against_the_rest:
    kind: significance
    reference: qmde
    per: dimension
    caption: QMDE against each other algorithm
  errors:
    kind: summary
    statistics: [median, mean]
    per: dimension
    caption: Final errors on CEC-2017

figures:
  ranks:
    kind: critical_difference
    per: dimension
    caption: Mean ranks on CEC-2017. A bar joins algorithms that the test does not tell apart
  runtime:
    kind: runtime_ecdf
    per: dimension
    caption: Share of (run, target) pairs reached on CEC-2017, against evaluations

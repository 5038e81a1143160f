# snakemake --cores all --config studies='[benchmarks/qmde.yaml]'
title: QMDE against L-SHADE
description: >
  QMDE was tuned on CEC-2013 alone, and frozen before it first ran on CEC-2017, which is therefore the true test.
  The prototype is QMDE without the higher ceiling on its masks.
default_outputs: false

experiments:
  test:
    protocol: cec2017
    algorithms: [qmde, lshade]
    cases: [{dimensions: 10}, {dimensions: 30, runs: 11}]
  prototype:
    protocol: cec2013
    algorithms: [{name: qmde, label: Prototype, resting: 100}, lshade]
    cases: [{dimensions: 10}, {dimensions: 30, runs: 11}]

tables:
  record: {kind: significance, per: [experiment, dimension], caption: QMDE against L-SHADE}
  errors: {kind: summary, per: [experiment, dimension], caption: Final errors}

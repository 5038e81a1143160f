# How the Snakemake Workflow Catalog shows this workflow.
usage:
  mandatory-flags:
    desc: >
      No flag is needed, but the qiealab package must be installed in the same environment as Snakemake.
      The default settings take many core-hours; add `--config scale=quick` for a preview in minutes.
    flags: ""
  software-stack-deployment:
    conda: true # environment.yml holds Snakemake and the package; no rule has an environment of its own
    apptainer: false
    apptainer+conda: false
  report: true

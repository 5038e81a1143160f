# Runs the studies named in config.yaml and makes their tables, figures, verdicts and report.
#
#   snakemake --cores 32                          everything, at the papers' size
#   snakemake --cores all --config scale=quick    a preview in minutes
include: "workflow/Snakefile"


# Snakemake takes no default target from an included file.
rule everything:
    default_target: True
    input:
        rules.all.input,
    message:
        "Done."

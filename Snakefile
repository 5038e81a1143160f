# Runs the studies named in config.yaml and makes their tables, figures, verdicts and report.
#
#   snakemake --cores 32                          everything, at the papers' size
#   snakemake --cores all --config scale=quick    a preview in minutes
#
# Rules only connect files. The logic is in the qiealab package.
from snakemake.utils import min_version

from qiealab.errors import exit_on_bad_input
from qiealab.pipeline.config import check_config_file

min_version("9.27")
if workflow.is_main_process:
    with exit_on_bad_input():
        check_config_file()


configfile: "config.yaml"


include: "workflow/rules/common.smk"  # study files -> jobs
include: "workflow/rules/run.smk"  # jobs -> raw results
include: "workflow/rules/analyse.smk"  # raw results -> runs.csv -> tables, figures, verdicts
include: "workflow/rules/report.smk"  # all of these -> the report
include: "workflow/rules/reference.smk"  # snapshot and verify
include: "workflow/rules/scheduler.smk"  # keeps Snakemake from spending a core on waiting
include: "workflow/rules/messages.smk"  # the progress bar and the closing lines


rule all:
    default_target: True
    input:
        rules.gather_report.output,
        # Snakemake looks for a missing file only if it is asked for, or if something made from it is missing.
        rules.gather_report.input,
        lambda wildcards: [file for study in STUDIES for file in START.work.files(study)],
    message:
        "Done."

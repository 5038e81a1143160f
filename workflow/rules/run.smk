# The runs. The plan finds what is stored and still valid, and only the rest gets jobs. Snakemake's own
# reasons to repeat a job, such as a reworded command, therefore never apply to a finished result.
import inspect

from qiealab.study.runs.orders import order_path
from qiealab.study.store import RAW_FOLDER


def of_job(function):
    """Snakemake inspects each of these several times per job; a stored signature saves seconds."""
    function.__signature__ = inspect.signature(function)
    return function


def only_if_planned(wildcards):
    """A file that a rule cannot make, for want of an input, is taken as it is."""
    return [] if START.has_job(wildcards.job) else f"{RAW_FOLDER}/no such job is planned"


rule run_job:
    input:
        of_job(only_if_planned),
    output:
        f"{RAW_FOLDER}/{{job}}.npz",
    log:
        "results/logs/runs/{job}.log",
    # Long jobs start first, so that no core waits for a last straggler.
    priority: of_job(lambda wildcards: round(START.order(wildcards.job).seconds))
    # Each retry asks for twice as much.
    resources:
        mem_mb=of_job(lambda wildcards, attempt: START.order(wildcards.job).megabytes << attempt - 1),
        runtime=of_job(lambda wildcards, attempt: START.order(wildcards.job).minutes << attempt - 1),
    params:
        order=of_job(lambda wildcards: order_path(wildcards.job)),
        description=of_job(lambda wildcards: START.order(wildcards.job).description),
    message:
        "{params.description}"
    shell:
        logged(python_module("qiealab.study.runs.worker {params.order:q} {output:q}"))

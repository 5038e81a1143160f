# From raw results to each study's runs.csv, tables, figures and verdicts. The files differ by study,
# so each has rules of its own, such as tables_wright_jordanov.
import re

from qiealab.study.study import SUFFIXES

STAGE = python_module("qiealab.pipeline.stages {params.stage} {params.config:q} {params.study:q}")


def rule_name(stage, study):
    name = re.sub(r"\W", "_", study.name)
    return f"{stage}_{name}" + ("" if name == study.name else f"_{STUDIES.index(study)}")


def listed(path, category, subcategory, caption):
    """An output with its place and caption in `snakemake --report`."""
    # Snakemake reads braces in a label as a wildcard, and has no way to escape them.
    labels = {"file": path.name, "caption": caption.replace("{", "(").replace("}", ")") or "-"}
    return report(str(path), category=category, subcategory=subcategory, labels=labels)


def shown(study, medium):
    """A study's tables or figures, listed for `snakemake --report`."""
    return [
        listed(study.path_of(output, suffix), study.name, f"{medium}s", output.caption)
        for output in study.outputs
        if output.medium == medium
        for suffix in SUFFIXES[medium]
    ]


def judged(study):
    if not study.is_judged:
        return []
    figure = [
        listed(study.path_of(study.agreement, suffix), study.name, "figures", "Ours against published")
        for suffix in SUFFIXES["figure"]
    ]
    return [study.folder / "verdicts.csv", study.folder / "claims.csv", *figure]


def stage_params(stage, study, version):
    return {"stage": stage, "config": config_for(study), "study": study.name, "version": version}


for study in STUDIES:

    rule:
        name:
            rule_name("collect", study)
        input:
            lambda wildcards, study=study: START.work.files(study),
        output:
            study.folder / "runs.csv",
            study.folder / "summary.json",
            study.folder / "best_points.csv",
        log:
            f"results/logs/{PLAN.scale}/{study.name}/collect.log",
        localrule: True
        params:
            **stage_params("collect", study, PLAN.runs_version(study)),
        message:
            "Collecting the runs of {params.study}"
        shell:
            logged(STAGE)

    for stage, outputs in {
        "tables": [study.folder / "tables.json", *shown(study, "table")],
        "figures": shown(study, "figure"),
        "judge": judged(study),
    }.items():
        if outputs:

            rule:
                name:
                    rule_name(stage, study)
                input:
                    study.folder / "runs.csv",
                    judged(study)[:1] if stage == "tables" else [],
                output:
                    outputs,
                log:
                    f"results/logs/{PLAN.scale}/{study.name}/{stage}.log",
                localrule: True
                params:
                    **stage_params(stage, study, PLAN.look_version(study)),
                message:
                    "{params.study}: {params.stage}"
                shell:
                    logged(STAGE)

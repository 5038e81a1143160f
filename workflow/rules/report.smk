# From every study's tables, figures and verdicts to one report. Its folder holds copies of all that it
# shows, so it can be zipped or moved.
REPORT = PLAN.folder / "report"


def reported_files(study):
    names = ["runs.csv", "best_points.csv", "summary.json", "tables.json"]
    names += ["verdicts.csv", "claims.csv"] if study.is_judged else []
    shown = PLAN.paths(study, "table") + PLAN.paths(study, "figure")
    return [study.source, *(study.folder / name for name in names), *shown]


rule gather_report:
    input:
        [path for study in STUDIES for path in reported_files(study)],
    output:
        REPORT / "index.html",
        REPORT / "report.tex",
        REPORT / "verdicts.csv",
        REPORT / "claims.csv",
        directory(REPORT / "studies"),
        listed(PLAN.folder / "verdicts.csv", "All papers", None, "Every published value beside ours."),
        listed(PLAN.folder / "claims.csv", "All papers", None, "Every claim, with its evidence."),
    log:
        f"results/logs/{PLAN.scale}/report.log",
    localrule: True
    params:
        config=config_for(),
        version=[PLAN.look_version(study) for study in STUDIES],
    message:
        "Writing {output[0]}"
    shell:
        logged(python_module("qiealab.report.build {params.config:q}"))

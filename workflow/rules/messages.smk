# What is said while the jobs run, and at the end.
from qiealab.pipeline.progress import Progress

PROGRESS = []


def show_progress():
    """The bar reads Snakemake's internals. If a release changes those, Snakemake's own lines remain."""
    try:
        if workflow.output_settings.verbose or workflow.output_settings.printshellcmds:
            return
        dag, scheduler, is_local = workflow.dag, workflow.scheduler, workflow.local_exec
        steps = {job: (job.rule.name, job.wildcards.get("job")) for job in dag.needrun_jobs()}

        def state():
            done = [job for job in steps if dag.finished(job) or job in scheduler.failed]
            return done, list(scheduler.running)

        state()
    except (AttributeError, TypeError):
        return
    PROGRESS.append(Progress({job: START.seconds_of(*step) for job, step in steps.items()}, state))
    PROGRESS[0].start(names_failures=is_local)


def say_last(text):
    for progress in PROGRESS:
        progress.stop()
    if text:
        print(text, file=sys.stderr)


onstart:
    drop_start_limit()
    show_progress()


onsuccess:
    say_last(f"The report is {REPORT / 'index.html'}" if (REPORT / "index.html").exists() else "")


onerror:
    say_last(START.work.failures())

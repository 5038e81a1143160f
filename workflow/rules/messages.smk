# What is said while the jobs run, and at the end.
from qiealab.pipeline.progress import Progress

PROGRESS = []


def show_progress():
    if workflow.output_settings.verbose or workflow.output_settings.printshellcmds:
        return
    dag, scheduler = workflow.dag, workflow.scheduler
    seconds = {job: START.seconds_of(job.rule.name, job.wildcards.get("job")) for job in dag.needrun_jobs()}

    def state():
        done = [job for job in seconds if dag.finished(job) or job in scheduler.failed]
        return done, list(scheduler.running)

    PROGRESS.append(Progress(seconds, state))
    PROGRESS[0].start(names_failures=workflow.local_exec)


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

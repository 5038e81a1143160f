# Under a limit on job starts, Snakemake 9.27 looks through all waiting jobs once a second for each job that
# has ever finished, which soon takes a whole core. No option turns the default limit off. Local jobs never
# reach it, so it is dropped for them; a limit that the user chose stays.
DEFAULT_START_LIMIT = (100, 1)  # jobs, seconds


def drop_start_limit():
    try:
        limiter = workflow.scheduler.job_rate_limiter
        if workflow.local_exec and limiter and (limiter.max_jobs, limiter.timespan) == DEFAULT_START_LIMIT:
            workflow.scheduler.job_rate_limiter = None
    except AttributeError:  # these are Snakemake's internals, and another release may lack them
        pass

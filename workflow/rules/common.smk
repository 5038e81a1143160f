# Reads and checks the configuration and every study before any job starts.
import os
import shlex
import sys

from qiealab.pipeline.internals import internal
from qiealab.pipeline.start import Flags, Start

RUN_RULE = internal(workflow, "modifier.modify_rulename")("run_job")  # a module's rules may be renamed


def flags():
    forced = set(map(str, internal(workflow, "dag_settings.forcerun")))
    if internal(workflow, "dag_settings.forcetargets"):
        forced.update(map(str, internal(workflow, "dag_settings.targets")))
    forces_runs = internal(workflow, "dag_settings.forceall") or RUN_RULE in forced
    return Flags(internal(workflow, "resource_settings.cores") or 1, forces_runs, forced)


# The package writes these folders itself, so Snakemake would wait for its files in the wrong place.
for path in ("results/raw", "figures/paper", "paper_tables/paper"):
    moved = internal(workflow, "modifier.modify_path")(path)
    if moved != path:
        raise SystemExit(
            f"error: qiealab cannot write {path} to {moved}; drop the module's prefix, or use --directory"
        )


START = Start(
    config, internal(workflow, "is_main_process"), internal(workflow, "output_settings.dryrun"), flags
)
PLAN = START.plan
STUDIES = list(PLAN.studies.values())

# For the generic cluster profile's status command, which must work without an activated environment.
os.environ["QIEALAB_PYTHON"] = sys.executable

# One thread per job: the cores are filled with jobs, and a threaded product could change the last bit.
THREADS = "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1"
# Keeps glibc from handing NumPy's temporaries back to the system after every step.
HEAP = "MALLOC_TRIM_THRESHOLD_=268435456 MALLOC_MMAP_THRESHOLD_=33554432"
# -P keeps a user's file called numpy.py or random.py from hiding the real module.
PYTHON = f"{THREADS} {HEAP} {shlex.quote(sys.executable)} -P"


def python_module(arguments):
    """A shell command. In a module, Snakemake could not fill in a variable of ours by itself."""
    return PYTHON.replace("{", "{{").replace("}", "}}") + " -m " + arguments


def logged(command):
    """Send all output to the job's log, and errors and warnings to the terminal as well."""
    return "{{ " + command + " 2>&1 >>{log:q} | tee -a {log:q}; }} >&2"


def config_for(study=None):
    """For a rule's params. Forcing runs drops the archives from it, and that is known only later."""
    return lambda wildcards: START.work.plan.config_for(study)

# Reads and checks the configuration and every study before any job starts.
import os
import shlex
import sys

from qiealab.pipeline.start import Flags, Start


def flags():
    asked = workflow.dag_settings
    forced = {*asked.forcerun, *(asked.targets if asked.forcetargets else ())}
    return Flags(workflow.resource_settings.cores or 1, asked.forceall, set(map(str, forced)))


START = Start(config, workflow.is_main_process, workflow.output_settings.dryrun, flags)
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


def logged(command):
    """Send all output to the job's log, and errors and warnings to the terminal as well."""
    return "{{ " + command + " 2>&1 >>{log:q} | tee -a {log:q}; }} >&2"


def config_for(study=None):
    """For a rule's params. Forcing runs drops the archives from it, and that is known only later."""
    return lambda wildcards: START.work.plan.config_for(study)

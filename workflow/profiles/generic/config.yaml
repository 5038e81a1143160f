# snakemake --profile workflow/profiles/generic
# For PBS, Torque and SGE. Each job asks for one CPU, and for memory and time by its size.
executor: cluster-generic
jobs: 200
local-cores: 2
retries: 2 # each with twice the memory and time
latency-wait: 60 # network file systems show new files late
cluster-generic-cancel-cmd: qdel
# Asks qstat, so that a job which the scheduler kills is tried again. Any command that takes a job's id and
# prints running, success or failed will do.
cluster-generic-status-cmd: '"$QIEALAB_PYTHON" -m qiealab.pipeline.job_status'

# Keep the thread variables. Without them the Snakemake that wraps a job reserves memory for every core of
# the node, which SGE counts against h_vmem.
# PBS Pro. Replace the last line for another scheduler:
#   Torque  -l nodes=1:ppn=1,mem={resources.mem_mb}mb,walltime=$(({resources.runtime} * 60))
#   SGE     -terse -cwd -l h_vmem={resources.mem_mb}M,h_rt=$(({resources.runtime} * 60))
cluster-generic-submit-cmd: >-
  qsub -V -N qiealab -o results/logs -e results/logs
  -v OMP_NUM_THREADS=1,OPENBLAS_NUM_THREADS=1,MKL_NUM_THREADS=1
  -l select=1:ncpus=1:mem={resources.mem_mb}mb -l walltime=$(({resources.runtime} * 60))

# Snakemake applies this by itself. It overrides --profile, so it holds nothing that a cluster would set.
quiet: [reason, host] # a reason lists every input, and a study has thousands
scheduler: greedy # picks jobs faster than the default solver
keep-going: true # one failed job leaves the others to finish
rerun-incomplete: true # after a crash, repeat only what was cut off
nolock: true # the workflow takes a lock of its own, which a crash does not leave behind

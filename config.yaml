# Any of these can be changed for one start, for example: snakemake --cores 4 --config scale=quick

# paper     every experiment at the papers' budgets and run counts
# standard  the papers' budgets, with fewer runs and coarser sweeps where they are expensive
# quick     every table and figure from cut-down runs, marked as a preview
scale: paper

# Names of built-in studies (workflow/studies), or paths of your own study files.
studies:
  - wright_jordanov
  - han_kim_2004
  - zhang_rong_2007
  - zhang_wang_zhang_2014
  - audit
  - twins

# auto puts as many seeds side by side as fit in a few minutes. A number sets the most per job;
# 1 gives a job per seed, which is far slower. The results are the same to the last bit.
seeds_per_job: auto

# Folders of finished runs to use in place of computing them, such as [results/reference].
# The name cec2017 stands for that study's runs, which come with the package.
archives: []

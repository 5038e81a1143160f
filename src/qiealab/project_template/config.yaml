# Any of these can be changed for one start, for example: snakemake --cores 4 --config scale=quick

# Your study files, or built-in studies by name (`qiealab list studies`).
studies:
  - my_study.yaml

# paper, standard or quick. A study that declares no scales runs as written at each of them.
# The built-in studies and the bias audit take far longer at paper scale: try quick first.
scale: paper

# auto puts many seeds in one job. A number sets the most per job. The results are the same.
seeds_per_job: auto

# Folders of finished runs to use in place of computing them, such as a qiealab checkout's results/reference.
archives: []

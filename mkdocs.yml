# `make docs` builds site/. The site mirrors the repository, so that every link also works in the plain Markdown.
site_name: qiealab
site_description: Which published results on quantum-inspired evolutionary algorithms hold?
use_directory_urls: false # so that it can be read from a folder, without a server
hooks: [tools/site_hooks.py]
watch: [README.md, config/README.md]

theme:
  name: readthedocs
  highlightjs: false # the site loads nothing from elsewhere
extra_css: [docs/site.css]

validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
not_in_nav: /paper_tables/

markdown_extensions:
  - codehilite: {noclasses: true, guess_lang: false}
  - toc: {permalink: true}

nav:
  - Home: README.md
  - Tutorial: docs/tutorial.md
  - Terms: docs/terms.md
  - What holds:
      - docs/findings.md
      - Wright and Jordanov: docs/wright_jordanov.md
      - Han and Kim: docs/han_kim_2004.md
      - Zhang and Rong: docs/zhang_rong_2007.md
      - Zhang, Wang and Zhang: docs/zhang_wang_zhang_2014.md
      - docs/twins.md
      - docs/audit.md
      - docs/designs.md
      - docs/cec2017.md
  - How to:
      - docs/your_own.md
      - docs/objectives.md
      - docs/constraints.md
      - docs/python.md
      - docs/published.md
      - docs/competitions.md
      - docs/files.md
      - docs/clusters.md
      - docs/archives.md
      - docs/module.md
      - docs/upgrading.md
  - Reference:
      - docs/algorithms.md
      - docs/problems.md
      - docs/bit_strings.md
      - docs/combinatorial.md
      - docs/statistics.md
      - docs/studies.md
      - config/README.md
      - docs/api.md
      - docs/report.md
      - docs/results.md
      - docs/performance.md
  - Development:
      - docs/architecture.md
      - docs/adding.md
      - docs/identities.md

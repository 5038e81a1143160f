"""Sizes beyond which input is refused, because they are far more likely a typing slip than a plan."""

MAX_DIMENSION = 10_000
MAX_POPULATION = 100_000
MAX_BYTES_PER_RUN = 2**30
MAX_EVALUATIONS = 10**12
MAX_RUNS = 100_000
MAX_RUNS_PER_STUDY = 20_000_000
MAX_SWEEP_POINTS = 10_000
MAX_CELLS = 100_000
MAX_JOBS = 500_000

# Files that users bring. Rows and cells are counted before any is read.
MAX_FILE_BYTES = 20 * 2**20
MAX_TABLE_ROWS = 300_000
MAX_TABLE_CELLS = 3_000_000
MAX_PUBLISHED_CELLS = 100_000  # each value is matched and judged
MAX_MARKED_UP_CELLS = 200_000  # in a workbook, LaTeX or Markdown, which are slow to take apart

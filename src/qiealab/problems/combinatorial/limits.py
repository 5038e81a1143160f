"""Sizes of instances beyond which input is refused."""

MAX_CONSTRAINTS = 200
MAX_GENERATED_TERMS = 1_000_000
MAX_NK_ENTRIES = 2**23

MAX_INSTANCE_BYTES = 64 * 2**20  # OR-Library's bqp2500.txt has about 3 million lines
MAX_INSTANCES_PER_FILE = 1000
MAX_INSTANCE_LINES = 4_000_000
MAX_SPREADSHEET_INSTANCE_CELLS = 200_000  # each is read on its own

"""How the files that a study names were understood, in a line each, for the start of the workflow."""

from collections.abc import Iterator

from qiealab.problems.knapsack.formats import read_instance
from qiealab.study.planning.imported_cells import sources_of
from qiealab.study.study import Study


def readings_of(study: Study) -> list[str]:
    """A line for each published table, imported entry and knapsack file, and the last one's warnings."""
    readings = [source.reading for source in sources_of(study.cells)]
    if study.file.published:
        from qiealab.papers.own_table.paper import published_account

        readings.append(published_account(study).in_brief())
    return list(dict.fromkeys([*(f"Read {reading}" for reading in readings), *_knapsack_readings(study)]))


def _knapsack_readings(study: Study) -> Iterator[str]:
    tasks = [cell.task for cell in study.cells if cell.task.problem == "knapsack"]
    options = [task.problem_options for task in tasks if task.problem_options["instance"]]
    files = [(each["instance"], each["format"], each["entry"], each["decimal"]) for each in options]
    for file in dict.fromkeys(files):
        account = read_instance(*file).account
        assert account is not None
        yield f"Read {account.in_brief()}"
        yield from (f"warning: {warning}" for warning in account.warnings)

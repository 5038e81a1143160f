"""How the files that a study names were understood, in a line each, for the start of the workflow."""

from collections.abc import Iterator

from qiealab.problems.combinatorial.files.readers import READERS
from qiealab.problems.combinatorial.instances import read_as_in
from qiealab.problems.knapsack.formats import read_instance
from qiealab.study.planning.imported_cells import sources_of
from qiealab.study.study import Study


def readings_of(study: Study) -> list[str]:
    """A line for each published table, imported entry and instance file, and the last one's warnings."""
    readings = [source.reading for source in sources_of(study.cells)]
    if study.file.published:
        from qiealab.papers.own_table.paper import published_account

        readings.append(published_account(study).in_brief())
    lines = [f"Read {reading}" for reading in readings]
    return list(dict.fromkeys([*lines, *_knapsack_readings(study), *_combinatorial_readings(study)]))


def _combinatorial_readings(study: Study) -> Iterator[str]:
    tasks = {(cell.task.problem, repr(cell.task.problem_options)): cell.task for cell in study.cells}
    for task in tasks.values():
        if task.problem in READERS and task.problem_options["instance"]:
            instance = read_as_in(task.problem_options, READERS[task.problem])
            yield f"Read {instance.reading}"
            if instance.warning:
                yield f"warning: {instance.warning}"


def _knapsack_readings(study: Study) -> Iterator[str]:
    tasks = [cell.task for cell in study.cells if cell.task.problem == "knapsack"]
    options = [task.problem_options for task in tasks if task.problem_options["instance"]]
    files = [(each["instance"], each["format"], each["entry"], each["decimal"]) for each in options]
    for file in dict.fromkeys(files):
        account = read_instance(*file).account
        assert account is not None
        yield f"Read {account.in_brief()}"
        yield from (f"warning: {warning}" for warning in account.warnings)

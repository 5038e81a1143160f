"""What the report's first screen says about a study that has no paper: who leads, and who is biased."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from qiealab.analysis.bias import FLAGGED_ABOVE, USUAL, bias_scores
from qiealab.analysis.feasibility import is_infeasible, standings
from qiealab.analysis.metrics import ERROR_FLOOR
from qiealab.analysis.significance import Record, compare, friedman
from qiealab.errors import same_name
from qiealab.render.feasibility import feasible_note
from qiealab.render.fitted import fitted_note
from qiealab.render.table import Table
from qiealab.render.tables.bias import disagreement_note, shifted_runs
from qiealab.render.tables.families import ALL_FAMILIES
from qiealab.render.tables.significance import too_few_runs
from qiealab.render.tables.twins import AT_EQUAL_SETTINGS, EFFECT
from qiealab.render.text import counted, number
from qiealab.render.values import shown_values
from qiealab.report.model import Highlight
from qiealab.study.runs.results import Results

_MOST_ENTRIES = 8


def highlights_of(results: Results, tables: Mapping[str, Table] | None = None) -> list[Highlight]:
    """One for each question or else experiment. `tables` holds the study's finished tables by name."""
    made = tables or {}
    outputs = [output for output in results.study.outputs if output.medium == "table" and output.name in made]
    twins = [made[output.name] for output in outputs if same_name(output.kind, "twins")]
    families = [output for output in outputs if same_name(output.kind, "families")]
    tunings = [output for output in outputs if same_name(output.kind, "tuning")]
    audits = [output for output in results.study.outputs if same_name(output.kind, "centre_bias")]
    highlights = [
        _with_feasible_rate(highlight, results.only(output.cells))
        for output in families
        for highlight in _answers(made[output.name])
    ]
    # A tuning only prepares the answers.
    covered = {cell.experiment for output in families + tunings for cell in output.cells} if families else ()
    for name, part in results.split(lambda cell: cell.experiment).items():
        if name in covered:
            continue
        label = f" ({name})" if len(results.study.file.experiments) > 1 else ""
        audited = [[cell for cell in audit.cells if cell.experiment == name] for audit in audits]
        if any(audited):
            highlights.append(_bias(results.only(max(audited, key=len)), "" if name == "bias" else label))
        else:
            found = _twins(twins, name, label) or _ranking(part, label) or _medians(part, label)
            highlights.append(_with_feasible_rate(found, part))
    return highlights


def _with_feasible_rate(highlight: Highlight, results: Results) -> Highlight:
    return replace(highlight, sentence=f"{highlight.sentence} {feasible_note(results)}".strip())


def _answers(table: Table) -> list[Highlight]:
    entries: dict[str, list[tuple[str, str]]] = {}
    for (question, pair, family), (effect, _, _, _, answer, *_) in zip(
        table.rows, table.entries, strict=True
    ):
        if family == ALL_FAMILIES:
            entries.setdefault(question, []).append((f"{pair}: {answer.text}", effect.text))
    sentence = "The answer over all families of problems, and the chance of doing better; 0.5 is even."
    return [_highlight(question, sentence, own) for question, own in entries.items()]


def _twins(tables: Sequence[Table], experiment: str, label: str) -> Highlight | None:
    entries = []
    for table in tables:
        for (name, first, second), line in zip(table.rows, table.entries, strict=True):
            row = {heading: entry for (heading,), entry in zip(table.columns, line, strict=True)}
            figure, equal = row[EFFECT].text, row.get(AT_EQUAL_SETTINGS)
            if equal and equal.value:
                figure += f" ({equal.text.split()[0]})"  # without its interval
            if name == experiment:
                entries.append((f"{first} against {second}", figure))
    sentence = (
        "The chance that a run of the first beats a run of the second, after tuning both; 0.5 is no "
        "difference. In brackets, the same with both at equal settings."
    )
    return _highlight(f"Twins{label}", sentence, entries) if entries else None


def _bias(results: Results, label: str) -> Highlight:
    scores = bias_scores(shifted_runs(results))
    highest = scores[scores["shift"] != USUAL].groupby("series", sort=False)["score"].max()
    flagged = highest[highest > FLAGGED_ABOVE]
    sentence = (
        f"Flagged: {len(flagged)} of {counted(len(highest), 'algorithm')}. The score is the factor by which "
        f"errors grow when the optimum is moved, and is flagged above {FLAGGED_ABOVE}."
    )
    disagreement = disagreement_note(scores)
    if disagreement:
        sentence += f" {disagreement}"
    if flagged.empty:
        sentence += " The highest:"
    shown = highest.head(3) if flagged.empty else flagged
    return _highlight(f"Centre bias{label}", sentence, [(name, number(x)) for name, x in shown.items()])


def _ranking(results: Results, label: str) -> Highlight | None:
    runs = results.runs
    ranking = friedman(standings(runs, "median"))
    if not ranking.cases or len(ranking.mean_ranks) < 2:
        return None
    first, second = ranking.mean_ranks.index[:2]
    tests = compare(runs[runs["series"].isin([first, second])], first)
    sentence = (
        f"Mean rank of the median result on {counted(ranking.cases, 'problem')}; 1 is best. "
        f"In rank-sum tests against {second}, {first} {Record.of(tests['outcome'])}."
    )
    sentence = " ".join([sentence, *too_few_runs(tests), fitted_note(results.cells)]).strip()
    never = is_infeasible(runs, "median").all()
    entries = [
        (f"{name} (infeasible)" if never[name] else name, f"{rank:.2f}")
        for name, rank in ranking.mean_ranks.items()
    ]
    return _highlight(f"Ranking{label}", sentence, entries)


def _medians(results: Results, label: str) -> Highlight:
    runs = shown_values(results.runs, "error", ERROR_FLOOR)
    medians = runs.groupby(["series", "case"], sort=False)["shown"].median()
    what = "error" if runs["is_error"].all() else "error, or best value where no optimum is known"
    infeasible = is_infeasible(runs, "median")
    entries = [
        (f"{series} on {case}", "infeasible" if infeasible.at[case, series] else number(value))
        for (series, case), value in medians.items()
    ]
    return _highlight(f"Results{label}", f"Median {what}.", entries)


def _highlight(heading: str, sentence: str, entries: Sequence[tuple[str, str]]) -> Highlight:
    return Highlight(heading, sentence, entries[:_MOST_ENTRIES], len(entries[_MOST_ENTRIES:]))

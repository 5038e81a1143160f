"""Claims that set FCQIEA against other algorithms."""

from collections.abc import Callable
from functools import partial

from qiealab.papers.contests import (
    beats,
    lower,
    pairs_of,
)
from qiealab.papers.findings import NOT_CHECKED, Finding, counted
from qiealab.papers.paper import Claim, beyond_runs
from qiealab.papers.published import published_values
from qiealab.papers.zhang_wang_zhang_2014.matching import MEASURES, NAME, successes
from qiealab.render.text import number, short_number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_RIVALS = ("ga", "pso", "abc")
_READINGS = ("fcqiea", "FCQIEA, diagonal")


def distinct(results: Results) -> Results:
    """Rows of Table 5 that both end at the cap are the same runs, and must count once."""
    return results.only(list({cell.task.key: cell for cell in results.cells}.values()))


def more_chains_help(results: Results, shift: str) -> Finding:
    """Four chains against three, and three against two."""
    placed = results.where(**{"problem.shift": shift})
    return lower(placed, pairs_of(placed, "fcqiea", "tcqiea") + pairs_of(placed, "tcqiea", "dcqiea"))


def beats_rqiea(results: Results) -> Finding:
    """Our rQIEA is fitted and our FCQIEA is not, so the evidence also sets like against like."""
    finding = beats(results.where(experiment="table_4"), "fcqiea", "rQIEA")
    functions = [cell.problem for cell in results.where(experiment="table_4").cells]
    readings = results.where(experiment="table_4_readings", problem=functions)
    finding = finding.beside("With both literal", beats(readings, "fcqiea", "rQIEA, survey"))
    return finding.beside("With both fitted", beats(readings, "FCQIEA, diagonal", "rQIEA"))


def cqiea_is_slowest(results: Results) -> Finding:
    """Our times are given, but decide nothing."""
    times = ", ".join(
        f"{title} {number(1e3 * sum(MEASURES['time_s'](part, c) for c in part.cells) / len(part.cells), 2)}"
        for title, part in results.split(lambda cell: cell.algorithm_title).items()
    )
    return Finding(f"Times depend on the implementation. Ours, in ms per run: {times}.")


def success_within(low: float, high: float, chosen: Callable[[Cell], bool], results: Results) -> Finding:
    """Check that the success rate of every chosen cell of Table 5 lies in a range."""
    cells = [cell for cell in distinct(results).cells if chosen(cell)]
    if not cells:
        return NOT_CHECKED
    rates = [successes(results, cell).mean() for cell in cells]
    met = [low <= rate <= high for rate in rates]
    wanted = f"at least {low:.0%}" if low else f"at most {high:.0%}"
    evidence = (
        f"In {sum(met)} of {len(cells)} settings {wanted} of the runs reach an error of "
        f"{short_number(cells[0].thresholds[0])}; the highest rate is {max(rates):.0%}."
    )
    return counted(met, evidence)


def fcqiea_succeeds(low: float, chosen: Callable[[Cell], bool], results: Results) -> Finding:
    """The status is that of our default. The diagonal reading shows what could give the published rates."""
    default, diagonal = (
        success_within(low, 1, chosen, results.where(experiment=experiment, algorithm=label))
        for experiment, label in zip(("table_5", "table_5_readings"), _READINGS, strict=True)
    )
    return default.beside("Under the diagonal reading, which contradicts eq. 5", diagonal)


def all_solve_small_ackley(results: Results) -> Finding:
    """By the success rates after 500 generations."""
    longest = results.where(problem="ackley", dimension=5, setting="G = 500")
    rates = {cell.algorithm_title: successes(results, cell).mean() for cell in longest.cells}
    if not rates:
        return NOT_CHECKED
    listed = ", ".join(f"{title} {rate:.0%}" for title, rate in rates.items())
    leads = 0 < rates.get("FCQIEA", 0) == max(rates.values())
    return counted([min(rates.values()) > 0, leads], f"Success after 500 generations: {listed}.")


def table_4_says(rival: str) -> str:
    """Empty unless the paper's own means speak against its claim."""
    means = published_values(NAME).where(table="4", statistic="mean")
    pairs = zip(means.where(algorithm="fcqiea"), means.where(algorithm=rival.lower()), strict=True)
    worse = [ours.value > theirs.value for ours, theirs in pairs]
    said = f"In the paper's own Table 4, FCQIEA has the worse mean on {sum(worse)} of {len(worse)} functions."
    return said if 2 * sum(worse) > len(worse) else ""


def _beats(winner: str, loser: str) -> Callable[[Results], Finding]:
    return partial(beats, winner=winner, loser=loser)


def _is_hard(cell: Cell) -> bool:
    return cell.dimension >= 30 and cell.problem in ("ackley", "rastrigin", "schwefel_2_22")


_CHAINS = [
    Claim("Four chains beat three.", "Table 2", ["table_2"], _beats("fcqiea", "tcqiea"), "main"),
    Claim("Three chains beat two.", "Table 2", ["table_2"], _beats("tcqiea", "dcqiea")),
    Claim("Two chains beat the binary CQIEA.", "Table 2", ["table_2"], _beats("dcqiea", "cqiea")),
    Claim("CQIEA takes the longest.", "Table 2", ["table_2"], cqiea_is_slowest),
    Claim(
        "The gain comes from the extra chains (checked at equal budgets and steps).",
        "Section 5.2",
        ["equal_budget"],
        partial(more_chains_help, shift="usual"),
    ),
    Claim(
        "More chains still help at equal budgets when the optimum is moved.",
        "Extends Section 5.2",
        ["equal_budget"],
        partial(more_chains_help, shift="scattered"),
        "our test",
    ),
    Claim(
        "Turning towards the best chromosome beats turning at random, in 2-D.",
        "Extends Section 2.4",
        ["table_2_readings"],
        _beats("fcqiea", "FCQIEA, random turns"),
        "our test",
    ),
    Claim(
        "FCQIEA converges to the optimum with probability 1.",
        "Lemma 4",
        ["table_2"],
        beyond_runs("It is about unlimited time, and holds for random search too. No finite run tests it."),
    ),
]
_RIVALRY = [
    Claim(
        "FCQIEA beats bQIEA in 30 dimensions.",
        "Table 4",
        ["table_4"],
        _beats("fcqiea", "bQIEA"),
        "main",
        partial(table_4_says, "bQIEA"),
    ),
    Claim(
        "FCQIEA beats rQIEA in 30 dimensions.",
        "Table 4",
        ["table_4", "table_4_readings"],
        beats_rqiea,
        "main",
        partial(table_4_says, "rQIEA"),
    ),
    *(
        Claim(
            f"FCQIEA beats {rival.upper()}.",
            "Table 5",
            ["table_5"],
            _beats("fcqiea", rival),
            "main" if rival == "pso" else "other",
        )
        for rival in _RIVALS
    ),
    Claim(
        "On 5-D Ackley all four algorithms find the optimum, and FCQIEA does so most often.",
        "Section 5.4",
        ["table_5"],
        all_solve_small_ackley,
    ),
    Claim(
        "FCQIEA almost always solves Ackley, Rastrigin and Schwefel in 30 or 50 dimensions.",
        "Section 5.4",
        ["table_5", "table_5_readings"],
        partial(fcqiea_succeeds, 0.9, _is_hard),
        where={"algorithm": list(_READINGS)},
    ),
    Claim(
        "GA, PSO and ABC fail on Ackley, Rastrigin and Schwefel in 30 or 50 dimensions.",
        "Section 5.4",
        ["table_5"],
        partial(success_within, 0, 0.1, lambda cell: cell.algorithm in _RIVALS and _is_hard(cell)),
    ),
    Claim(
        "All four algorithms solve Griewank in 20 and 30 dimensions.",
        "Section 5.4",
        ["table_5"],
        partial(success_within, 0.5, 1, lambda cell: cell.problem == "griewank"),
    ),
    Claim(
        "FCQIEA solves Rosenbrock in most runs.",
        "Section 5.4",
        ["table_5", "table_5_readings"],
        partial(fcqiea_succeeds, 0.5, lambda cell: cell.problem == "rosenbrock"),
        where={"algorithm": list(_READINGS)},
    ),
    Claim(
        "GA, PSO and ABC seldom or never solve Rosenbrock.",
        "Section 5.4",
        ["table_5"],
        partial(
            success_within, 0, 0.1, lambda cell: cell.algorithm in _RIVALS and cell.problem == "rosenbrock"
        ),
    ),
]
CLAIMS = [*_CHAINS, *_RIVALRY]

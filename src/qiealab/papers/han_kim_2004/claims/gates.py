"""Claims about the Hε gate."""

from functools import partial

import numpy as np

from qiealab.papers.checks import errors_of
from qiealab.papers.contests import (
    Cells,
    Measure,
    lower,
)
from qiealab.papers.findings import Finding, counted
from qiealab.papers.han_kim_2004.claims.samples import GENERATIONS, cell_with, claim, last_of
from qiealab.papers.han_kim_2004.theory import convergence_limit, entropy_limit
from qiealab.render.text import number
from qiealab.study.planning.cells import Cell
from qiealab.study.runs.results import Results

_SOLVED = 0.01  # an error
_MISSED = 0.1  # a distance in one variable
_ENTROPY_TOLERANCE = 0.02  # relative
_CONVERGENCE_TOLERANCE = 0.005  # a quarter of the distance between the two gates' limits
_MULTIMODAL = ("griewank", "rastrigin", "schwefel_2_26")
_QEAS = ("qea_h_epsilon", "qea")
_REAL_ALGORITHMS = (*_QEAS, "fep", "cep")
_OTHER_EPSILONS = (0, 0.005, 0.015, 0.02, 0.03)


@claim("Under the Hε gate, entropy settles at the limit that Theorem 1 gives.", "Figure 6", "entropy")
def _entropy_reaches_its_limit(results: Results) -> Finding:
    met, parts = [], []
    for epsilon in (0.01, 0.05):
        cell = cell_with(results, epsilon=epsilon)
        ours, limit = last_of(results, cell, "entropy").mean(), entropy_limit(cell.dimension, epsilon)
        met.append(abs(ours / limit - 1) <= _ENTROPY_TOLERANCE)
        parts.append(f"{ours:.3f} against {limit:.3f} at ε = {epsilon}")
    return counted(met, f"Final entropy in bits, with {_ENTROPY_TOLERANCE:.0%} allowed: {'; '.join(parts)}.")


def _against_epsilons(results: Results) -> Cells:
    best = cell_with(results, epsilon=0.01)
    return [(best, cell_with(results, epsilon=other)) for other in _OTHER_EPSILONS]


@claim("Of the six values tried on Schwefel, ε = 0.01 gives the best results.", "Table III", "epsilon")
def _best_epsilon(results: Results) -> Finding:
    return lower(results, _against_epsilons(results))


@claim("Of the six values tried on Schwefel, ε = 0.01 takes the most generations.", "Table III", "epsilon")
def _slowest_epsilon(results: Results) -> Finding:
    return lower(results, [(other, best) for best, other in _against_epsilons(results)], GENERATIONS)


@claim("Too large an ε does worse than the rotation gate.", "Section III-B", "epsilon")
def _large_epsilon_harms(results: Results) -> Finding:
    largest = max(cell.task.options["epsilon"] for cell in results.cells)
    return lower(results, [(cell_with(results, epsilon=0), cell_with(results, epsilon=largest))])


def _on_functions(
    results: Results, first: str, second: str, functions: tuple[str, ...]
) -> list[tuple[Cell, Cell]]:
    return [
        (
            cell_with(results, algorithm=first, problem=name),
            cell_with(results, algorithm=second, problem=name),
        )
        for name in functions
    ]


@claim("The rotation gate does better than the Hε gate on Sphere and Ackley.", "Table VII", "real_functions")
def _rotation_suits_simple_functions(results: Results) -> Finding:
    return lower(results, _on_functions(results, "qea", "qea_h_epsilon", ("sphere", "ackley")))


@claim(
    "The Hε gate escapes local optima: it beats the rotation gate on Griewank, Rastrigin and Schwefel.",
    "Table VII, Figure 13",
    "real_functions",
    kind="main",
)
def _h_epsilon_escapes(results: Results) -> Finding:
    return lower(results, _on_functions(results, "qea_h_epsilon", "qea", _MULTIMODAL))


@claim("The Hε gate beats CEP on Griewank, Rastrigin and Schwefel.", "Table VII", "real_functions")
def _h_epsilon_beats_cep(results: Results) -> Finding:
    return lower(results, _on_functions(results, "qea_h_epsilon", "cep", _MULTIMODAL))


@claim(
    "FEP beats CEP and the rotation gate on Griewank, Rastrigin and Schwefel.", "Table VII", "real_functions"
)
def _fep_beats_the_rest(results: Results) -> Finding:
    return lower(
        results,
        [pair for rival in ("cep", "qea") for pair in _on_functions(results, "fep", rival, _MULTIMODAL)],
    )


@claim(
    "On Rosenbrock the last variable misses its optimum in most runs of QEA.",
    "Appendix C",
    "real_functions",
    where={"algorithm": list(_QEAS), "problem": "rosenbrock"},
)
def _last_variable_lags(results: Results) -> Finding:
    cells = [cell_with(results, algorithm=name, problem="rosenbrock") for name in _QEAS]
    missed = [np.mean(np.abs(results.outcome(cell).records["x"][:, -1] - 1) > _MISSED) for cell in cells]
    evidence = f"It ends more than {_MISSED} from 1 in {missed[0]:.0%} of the runs with the Hε gate, "
    return counted([each > 0.5 for each in missed], f"{evidence}and {missed[1]:.0%} with the rotation gate.")


def _solvers(results: Results, function: str) -> tuple[list[bool], str]:
    """Whether each of the four algorithms solves the function on average, and the evidence."""
    cells = [cell_with(results, algorithm=name, problem=function) for name in _REAL_ALGORITHMS]
    means = {cell.algorithm_title: errors_of(results, cell).mean() for cell in cells}
    listed = ", ".join(f"{title} {number(mean)}" for title, mean in means.items())
    return [mean < _SOLVED for mean in means.values()], f"Mean errors, solved below {_SOLVED}: {listed}."


@claim("Only QEA with the Hε gate finds Schwefel's optimum on average.", "Table VII", "real_functions")
def _only_h_epsilon_solves_schwefel(results: Results) -> Finding:
    (solved, *by_others), evidence = _solvers(results, "schwefel_2_26")
    return counted([solved, solved and not any(by_others)], evidence)


@claim("None of the four algorithms finds Rosenbrock's optimum on average.", "Table VII", "real_functions")
def _nothing_solves_rosenbrock(results: Results) -> Finding:
    solved, evidence = _solvers(results, "rosenbrock")
    return counted([not any(solved)], evidence)


@claim(
    "The Hε gate leaves the population's mean worse than the rotation gate does.",
    "Figure 13",
    "real_functions",
)
def _h_epsilon_keeps_exploring(results: Results) -> Finding:
    last_mean = Measure("value of the last population", partial(last_of, measure="mean_value"))
    return lower(results, _on_functions(results, "qea", "qea_h_epsilon", _MULTIMODAL), last_mean)


@claim(
    "Mean convergence ends at 1 − 2ε under the Hε gate, and at 1 without it.",
    "Figure 13",
    "real_functions",
    where={"algorithm": list(_QEAS), "problem": ["griewank", "rastrigin", "Schwefel"]},
)
def _convergence_reaches_its_limit(results: Results) -> Finding:
    met, parts = [], []
    for cells in _on_functions(results, "qea_h_epsilon", "qea", _MULTIMODAL):
        ends = np.array([last_of(results, cell, "mean_convergence").mean() for cell in cells])
        limits = [convergence_limit(cell.task.options["epsilon"]) for cell in cells]
        met += list(abs(ends - limits) <= _CONVERGENCE_TOLERANCE)
        parts.append(f"{cells[0].problem_title} {ends[0]:.4f} and {ends[1]:.4f}")
    return counted(met, f"Final values, with {_CONVERGENCE_TOLERANCE} allowed: {'; '.join(parts)}.")

"""Claims about the Hε gate."""

import numpy as np

from qiealab.papers.checks import errors_of
from qiealab.papers.han_kim_2004.claims.evidence import all_met, higher, lower
from qiealab.papers.han_kim_2004.claims.samples import (
    Cells,
    cell_with,
    claim,
    generations,
    last_of,
    paired,
)
from qiealab.papers.han_kim_2004.theory import convergence_limit, entropy_limit
from qiealab.papers.paper import Finding
from qiealab.render.text import number
from qiealab.study.runs.results import Results

_SOLVED = 0.01  # an error
_MISSED = 0.1  # a distance in one variable
_ENTROPY_TOLERANCE = 0.02  # relative
_CONVERGENCE_TOLERANCE = 0.005  # a quarter of the distance between the two gates' limits
_MULTIMODAL = ("griewank", "rastrigin", "schwefel_2_26")
_REAL_ALGORITHMS = ("qea_h_epsilon", "qea", "fep", "cep")
_OTHER_EPSILONS = (0, 0.005, 0.015, 0.02, 0.03)


@claim("Under the Hε gate, entropy settles at the limit that Theorem 1 gives.", "Figure 6", "entropy")
def _entropy_reaches_its_limit(results: Results) -> Finding:
    met, parts = [], []
    for epsilon in (0.01, 0.05):
        cell = cell_with(results, epsilon=epsilon)
        ours, limit = last_of("entropy")(results, cell).mean(), entropy_limit(cell.dimension, epsilon)
        met.append(abs(ours / limit - 1) <= _ENTROPY_TOLERANCE)
        parts.append(f"{ours:.3f} against {limit:.3f} at ε = {epsilon}")
    return all_met(met, f"Final entropy in bits, with {_ENTROPY_TOLERANCE:.0%} allowed: {'; '.join(parts)}.")


def _against_epsilons(results: Results) -> Cells:
    best = cell_with(results, epsilon=0.01)
    return {f"ε = {other}": (best, cell_with(results, epsilon=other)) for other in _OTHER_EPSILONS}


@claim("Of the six values tried on Schwefel, ε = 0.01 gives the best results.", "Table III", "epsilon")
def _best_epsilon(results: Results) -> Finding:
    return lower(
        paired(results, _against_epsilons(results), errors_of), "Mean error at 0.01 and at the other"
    )


@claim("Of the six values tried on Schwefel, ε = 0.01 takes the most generations.", "Table III", "epsilon")
def _slowest_epsilon(results: Results) -> Finding:
    pairs = paired(results, _against_epsilons(results), generations)
    return higher(pairs, "Mean generations at 0.01 and at the other")


@claim("Too large an ε does worse than the rotation gate.", "Section III-B", "epsilon")
def _large_epsilon_harms(results: Results) -> Finding:
    largest = max(cell.task.options["epsilon"] for cell in results.cells)
    cells = {"": (cell_with(results, epsilon=largest), cell_with(results, epsilon=0))}
    return higher(paired(results, cells, errors_of), f"Mean error at our largest ε, {largest:g}, and at 0")


def _on_functions(results: Results, first: str, second: str, functions: tuple[str, ...]) -> Cells:
    pairs = [[cell_with(results, algorithm=name, problem=f) for name in (first, second)] for f in functions]
    return {one.problem_title: (one, other) for one, other in pairs}


@claim("The rotation gate does better than the Hε gate on Sphere and Ackley.", "Table VII", "real_functions")
def _rotation_suits_simple_functions(results: Results) -> Finding:
    cells = _on_functions(results, "qea", "qea_h_epsilon", ("sphere", "ackley"))
    return lower(paired(results, cells, errors_of), "Mean error, rotation against Hε")


@claim(
    "The Hε gate escapes local optima: it beats the rotation gate on Griewank, Rastrigin and Schwefel.",
    "Table VII, Figure 13",
    "real_functions",
    main=True,
)
def _h_epsilon_escapes(results: Results) -> Finding:
    cells = _on_functions(results, "qea_h_epsilon", "qea", _MULTIMODAL)
    return lower(paired(results, cells, errors_of), "Mean error, Hε against rotation")


@claim("The Hε gate beats CEP on Griewank, Rastrigin and Schwefel.", "Table VII", "real_functions")
def _h_epsilon_beats_cep(results: Results) -> Finding:
    cells = _on_functions(results, "qea_h_epsilon", "cep", _MULTIMODAL)
    return lower(paired(results, cells, errors_of), "Mean error, Hε against CEP")


@claim(
    "FEP beats CEP and the rotation gate on Griewank, Rastrigin and Schwefel.", "Table VII", "real_functions"
)
def _fep_beats_the_rest(results: Results) -> Finding:
    cells = {
        f"{function} against {pair[1].algorithm_title}": pair
        for rival in ("cep", "qea")
        for function, pair in _on_functions(results, "fep", rival, _MULTIMODAL).items()
    }
    return lower(paired(results, cells, errors_of), "Mean error, FEP against the other")


@claim(
    "On Rosenbrock the last variable misses its optimum in most runs of QEA.", "Appendix C", "real_functions"
)
def _last_variable_lags(results: Results) -> Finding:
    cells = [cell_with(results, algorithm=name, problem="rosenbrock") for name in ("qea_h_epsilon", "qea")]
    missed = [np.mean(np.abs(results.outcome(cell).records["x"][:, -1] - 1) > _MISSED) for cell in cells]
    evidence = f"It ends more than {_MISSED} from 1 in {missed[0]:.0%} of the runs with the Hε gate, "
    return all_met([each > 0.5 for each in missed], f"{evidence}and {missed[1]:.0%} with the rotation gate.")


def _solvers(results: Results, function: str) -> tuple[list[bool], str]:
    """Whether each of the four algorithms solves the function on average, and the evidence."""
    cells = [cell_with(results, algorithm=name, problem=function) for name in _REAL_ALGORITHMS]
    means = {cell.algorithm_title: errors_of(results, cell).mean() for cell in cells}
    listed = ", ".join(f"{title} {number(mean)}" for title, mean in means.items())
    return [mean < _SOLVED for mean in means.values()], f"Mean errors, solved below {_SOLVED}: {listed}."


@claim("Only QEA with the Hε gate finds Schwefel's optimum on average.", "Table VII", "real_functions")
def _only_h_epsilon_solves_schwefel(results: Results) -> Finding:
    (solved, *by_others), evidence = _solvers(results, "schwefel_2_26")
    return all_met([solved, solved and not any(by_others)], evidence)


@claim("None of the four algorithms finds Rosenbrock's optimum on average.", "Table VII", "real_functions")
def _nothing_solves_rosenbrock(results: Results) -> Finding:
    solved, evidence = _solvers(results, "rosenbrock")
    return all_met([not any(solved)], evidence)


@claim(
    "The Hε gate leaves the population's mean worse than the rotation gate does.",
    "Figure 13",
    "real_functions",
)
def _h_epsilon_keeps_exploring(results: Results) -> Finding:
    cells = _on_functions(results, "qea_h_epsilon", "qea", _MULTIMODAL)
    return higher(paired(results, cells, last_of("mean_value")), "Final mean value, Hε against rotation")


@claim(
    "Mean convergence ends at 1 − 2ε under the Hε gate, and at 1 without it.", "Figure 13", "real_functions"
)
def _convergence_reaches_its_limit(results: Results) -> Finding:
    met, parts = [], []
    for function, cells in _on_functions(results, "qea_h_epsilon", "qea", _MULTIMODAL).items():
        ends = np.array([last_of("mean_convergence")(results, cell).mean() for cell in cells])
        limits = [convergence_limit(cell.task.options["epsilon"]) for cell in cells]
        met += list(abs(ends - limits) <= _CONVERGENCE_TOLERANCE)
        parts.append(f"{function} {ends[0]:.4f} and {ends[1]:.4f}")
    return all_met(met, f"Final values, with {_CONVERGENCE_TOLERANCE} allowed: {'; '.join(parts)}.")

"""`minimize`, with the conventions of SciPy's global optimisers."""

import inspect
import secrets
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from qiealab.api.running import algorithm_and_options, as_results, checked_seeds, problem_from, whole_number
from qiealab.arrays import Array
from qiealab.engine.execute import execute
from qiealab.engine.runs import Runs
from qiealab.engine.settings import RunSettings
from qiealab.errors import InputError
from qiealab.problems.constraints import TOLERANCE
from qiealab.problems.problem import Problem
from qiealab.usercode.design import split_handling
from qiealab.usercode.problem import OnError

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

DEFAULT_METHOD = "ipop_cmaes"  # CMA-ES has the best mean rank in benchmarks/default_method.py
DEFAULT_FOR_BITS = "ga"
_BY_CALLBACK = "callback"


def minimize(
    fun: Callable[..., Any],
    bounds: Any = None,
    args: Any = (),
    method: str | Callable[..., Any] | None = None,
    *,
    max_evaluations: float | None = None,
    callback: Callable[..., Any] | None = None,
    seed: Any = None,
    rng: Any = None,
    vectorized: bool = False,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    binary: bool = False,
    dimension: int | None = None,
    repair: Callable[..., Any] | None = None,
    on_error: OnError = "fail",
    constraints: Any = (),
    equality_tolerance: float = TOLERANCE,
) -> "OptimizeResult":
    """Minimise `fun(x, *args)` within `bounds`: a (low, high) pair per variable, or a SciPy `Bounds`.

    The search spends `max_evaluations`, by default 10,000 per variable. `x0` is evaluated first, and joins
    the first population. Equal bounds fix a variable, and `integrality` marks those that are whole numbers.
    For strings of 0 and 1 give `binary=True` and a `dimension`, and no bounds. The default method is
    "ipop_cmaes", and "ga" for strings.

    `constraints` are SciPy's: NonlinearConstraint, LinearConstraint, or dictionaries, whose "ineq" asks for
    fun(x) ≥ 0. An equality holds within `equality_tolerance`. If nothing was feasible, `success` is false.

    With `vectorized`, `x` is shaped (N, D), one point per row, and `fun` returns N values. That is the
    transpose of what `scipy.optimize.differential_evolution` passes.

    After each generation, `callback(intermediate_result)` gets an OptimizeResult; a callback whose parameter
    has another name gets the best point, and `callback(xk, convergence)` also the share of the budget that is
    spent. It ends the search by raising StopIteration or returning anything true.

    `seed`, or `rng`, is None, a whole number or a NumPy generator. The result's `seed` repeats the search.
    """
    if any(map(callable, constraints if isinstance(constraints, tuple | list) else [constraints])):
        raise InputError(
            "a bare function does not say which sign is feasible; for g(x) ≤ 0 give "
            "NonlinearConstraint(g, -np.inf, 0), and for g(x) ≥ 0 give {'type': 'ineq', 'fun': g}"
        )
    if isinstance(fun, Problem) and (fun.is_constrained or fun.steps is not None) and not constraints:
        raise InputError(f"as a function, {fun.name} would lose its constraints and steps; use qiealab.run")
    problem = problem_from(
        fun,
        bounds,
        dimension,
        args=args,
        binary=binary,
        repair=repair,
        integrality=integrality,
        on_error=on_error,
        vectorized=vectorized,
        constraints=constraints,
        equality_tolerance=equality_tolerance,
    )
    problem = problem if x0 is None else replace(problem, start=_checked_start(x0, problem))
    if method is None:
        method = DEFAULT_FOR_BITS if binary else DEFAULT_METHOD
    handling, options = split_handling(options or {}, method if callable(method) else None)
    algorithm, settled = algorithm_and_options(method, options)
    budget = 10_000 * problem.dimension if max_evaluations is None else max_evaluations
    settings = RunSettings(whole_number(budget, "max_evaluations")).handled(handling, problem)
    if seed is not None and rng is not None:
        raise InputError("give 'seed' or 'rng', not both")
    seeds = checked_seeds(_whole_seed(rng if seed is None else seed))
    on_generation = None if callback is None else _calling(callback)
    outcome = execute(algorithm, settled, problem, seeds, settings, on_generation)
    (result,) = as_results(outcome, problem)
    result.x = result.x.astype(int) if binary else result.x
    for field in ("error", "hits", "sampled_generations", "measures"):  # nothing here fills them
        del result[field]
    if outcome.records["stop_reason"][0] == _BY_CALLBACK:
        result.update(success=False, message="The callback ended the search.")
    return result


def _checked_start(x0: Any, problem: Problem) -> Array:
    try:
        start = np.asarray(x0, float).reshape(problem.dimension)
    except (TypeError, ValueError):
        raise InputError(f"x0 must be {problem.dimension} numbers, not {x0!r:.60}") from None
    if problem.binary and not np.isin(start, (0, 1)).all():
        raise InputError("x0 must hold only 0 and 1")
    outside = np.flatnonzero(~((problem.lower <= start) & (start <= problem.upper)))
    if outside.size:
        raise InputError(f"x0[{outside[0]}] = {start[outside[0]]:g} lies outside its bounds")
    return start.astype(bool) if problem.binary else start


def _whole_seed(seed: Any) -> int:
    if seed is None:
        return secrets.randbits(63)
    if isinstance(seed, Integral):
        return int(seed)
    if isinstance(seed, np.random.RandomState):
        return int(seed.randint(2**63, dtype=np.uint64))
    try:
        return int(np.random.default_rng(seed).integers(2**63))
    except (TypeError, ValueError):
        raise InputError(f"seed must be None, a whole number or a generator, not {seed!r:.60}") from None


def _calling(callback: Callable[..., Any]) -> Callable[[Runs], None]:
    from scipy.optimize import OptimizeResult  # slow to import, and jobs never need it

    if not callable(callback):
        raise InputError(f"callback must be a function, not {callback!r:.60}")
    try:
        parameters = dict(inspect.signature(callback).parameters)
    except ValueError:  # compiled functions may not say what they take
        parameters = {}
    wants_result = set(parameters) == {"intermediate_result"}
    required = [p for p in parameters.values() if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]

    def on_generation(runs: Runs) -> None:
        if not runs.live[0]:
            return
        point, value, violation = runs.leader(0)
        x, spent = point.astype(int if runs.binary else float), float(runs.evaluations[0] / runs.budget)
        progress = {
            "fun": value,
            "violation": violation,
            "nfev": int(runs.evaluations[0]),
            "nit": runs.generation,
        }
        try:
            if wants_result:
                answer = callback(intermediate_result=OptimizeResult(x=x, **progress))
            elif len(required) == 2:
                answer = callback(x, spent)
            else:
                answer = callback(x, convergence=spent) if "convergence" in parameters else callback(x)
        except StopIteration:
            answer = True
        if (answer.size == 1 and answer.item()) if isinstance(answer, np.ndarray) else answer:
            runs.stop(runs.live, _BY_CALLBACK)

    return on_generation

"""Running an algorithm from Python."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from qiealab.algorithms.registry import get_algorithm
from qiealab.arrays import Array, Floats
from qiealab.engine.algorithm import Algorithm
from qiealab.engine.execute import RETURNED_EARLY, Outcome, execute
from qiealab.engine.runs import BUDGET_SPENT, GENERATIONS_DONE, TARGET_REACHED
from qiealab.engine.settings import RunSettings
from qiealab.errors import InputError, first_few, known_name, located
from qiealab.limits import MAX_DIMENSION
from qiealab.options import declared_options, resolve_options
from qiealab.problems.placement import Placement, place
from qiealab.problems.problem import Problem
from qiealab.usercode.algorithm import ARGUMENTS, custom_algorithm
from qiealab.usercode.call_sizes import evaluations_for_calls
from qiealab.usercode.constraints import limits_of
from qiealab.usercode.design import Design, designed_problem, split_handling
from qiealab.usercode.kept_numbers import numbers_kept_by
from qiealab.usercode.pooling.seeds import PooledRuns, not_pooled_note
from qiealab.usercode.problem import OnError, Traits, wants_rng
from qiealab.usercode.references import checked_keywords, name_of

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

_MESSAGES = {
    BUDGET_SPENT: "The evaluation budget is spent.",
    GENERATIONS_DONE: "The generations are done.",
    TARGET_REACHED: "The target error is reached.",
    RETURNED_EARLY: "The algorithm returned before the budget was spent.",
}


def run(
    algorithm: str | Callable[..., Any],
    problem: Problem,
    seeds: int | Iterable[int] = (0,),
    max_evaluations: float | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    generations: int | None = None,
    thresholds: Sequence[float] = (),
    stop_at_error: float | None = None,
    record: Sequence[str] = (),
    samples: int = 200,
    pool_seeds: bool = True,
) -> list["OptimizeResult"]:
    """Run an algorithm once per seed, all seeds side by side, and return a result for each.

    `algorithm` is a built-in name, or your own `optimizer(objective, bounds, max_evaluations, rng, ...)`.
    The budget is `max_evaluations`, or what `generations` cost, or the lower of the two; by default 10,000
    per dimension. Besides SciPy's fields a result has `seed`, `error`, `trace` (the best value at each of
    `checkpoints`), `hits` (error threshold -> first evaluation that met it), `notes`, and `measures` (those
    named in `record`, at each of `sampled_generations`). With `pool_seeds=False`, your own algorithm makes
    one run after another. It also does so, with a warning, if its runs would otherwise affect one another.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"the problem must come from get_problem or problem_from, not be {problem!r:.60}")
    handling, options = split_handling(options or {}, algorithm if callable(algorithm) else None)
    chosen, settled = algorithm_and_options(algorithm, options)
    budgets = [] if max_evaluations is None else [whole_number(max_evaluations, "max_evaluations")]
    count = None if generations is None else whole_number(generations, "generations")
    if count and callable(algorithm):
        budgets.append(evaluations_for_calls(chosen, settled, problem, count))
    elif count:
        budgets.append(chosen.evaluations_for(count, settled, problem.dimension))
    settings = RunSettings(
        generations=count if callable(algorithm) else None,
        budget=min(budgets, default=10_000 * problem.dimension),
        thresholds=tuple(thresholds),
        stop_at_error=stop_at_error,
        record=(record,) if isinstance(record, str) else tuple(record),
        samples=whole_number(samples, "samples"),
    ).handled(handling, problem)
    seeds, before = checked_seeds(seeds), numbers_kept_by(problem.source)
    if not isinstance(pool_seeds, bool | np.bool_):
        raise InputError(f"pool_seeds must be True or False, not {pool_seeds!r:.60}")
    if callable(algorithm) and pool_seeds:
        outcome = _pooled(algorithm, settled, problem, seeds, settings)
    else:
        outcome = execute(chosen, settled, problem, seeds, settings)
    changed = [name for name, now in numbers_kept_by(problem.source).items() if before.get(name, now) != now]
    if changed and len(seeds) > 1:
        warnings.warn(
            f"{problem.name} changed {first_few(changed)}, which all these runs share. If its values "
            "depend on that, reset it and run one seed at a time, or use a study, which keeps them apart.",
            stacklevel=2,
        )
    return as_results(outcome, problem)


def _pooled(
    optimizer: Callable[..., Any], options: Any, problem: Problem, seeds: list[int], settings: RunSettings
) -> Outcome:
    pooled = PooledRuns(optimizer, name_of(optimizer), options, problem, settings)
    parts = list(pooled.outcomes(seeds))
    if pooled.reason:
        warnings.warn(not_pooled_note(name_of(optimizer), pooled.reason), stacklevel=3)
    return replace(parts[0], records=np.concatenate([part.records for part in parts]))


def problem_from(
    function: Callable[..., Any],
    bounds: Any = None,
    dimension: int | None = None,
    *,
    args: Any = (),
    name: str = "",
    binary: bool = False,
    repair: Callable[..., Any] | None = None,
    integrality: Any = None,
    on_error: OnError = "fail",
    constraints: Any = None,
    equalities: Any = None,
    **traits: Any,
) -> Problem:
    """Make a problem from `function(x, *args)`.

    `bounds` is a (low, high) pair per variable, a `scipy.optimize.Bounds`, or one pair for all `dimension`
    variables. Equal bounds fix a variable, and `integrality` marks the whole-numbered ones. With `binary`
    there are no bounds, and x is an integer array of 0 and 1, which `repair(x)` may first make feasible.
    `traits` are those of a study file: `vectorized` (x is shaped (N, D)), `maximize`, `optimum`, `location`,
    `shift`, `optimum_at`, `steps`, `log_scale` and `equality_tolerance`. With `on_error="worst"`, an
    exception counts as the worst value. `constraints` are functions g(x) ≤ 0 or SciPy's constraints, and
    `equalities` are functions h(x) = 0.
    A function with a parameter `rng` gets a generator that is seeded for each run.
    """
    if not callable(function):
        raise InputError(f"the objective must be a function, not {function!r:.60}")
    if binary and (bounds is not None or integrality is not None or dimension is None):
        raise InputError("a binary problem takes a dimension, such as dimension=20, and no bounds")
    if repair is not None and not (binary and callable(repair)):
        raise InputError("repair must be a function, and needs binary=True")
    pairs = None if binary else _as_pairs(bounds)
    if dimension is None and pairs is not None and pairs.ndim == 2:
        dimension = len(pairs)
    if dimension is None:
        raise InputError("give one (low, high) pair per variable, such as [(-5, 5)] * 10")
    dimension = whole_number(dimension, "the dimension")
    if dimension > MAX_DIMENSION:
        raise InputError(f"the dimension must be at most {MAX_DIMENSION:,}, not {dimension:,}")
    declared = declared_options(Placement) | declared_options(Traits) | declared_options(Design)
    settled = resolve_options(declared, {"bounds": pairs, **traits})
    own = Traits(**{key: settled.pop(key) for key in declared_options(Traits)})
    design = Design(**{key: settled.pop(key) for key in declared_options(Design)})
    if design.steps is not None or design.log_scale is not None:
        design, integrality = replace(design, integrality=integrality), None  # all on one grid
    extra = _extra_arguments(function, args)

    def without_rng(x: Array) -> Any:
        return function(x, *extra)

    def with_rng(x: Array, rng: np.random.Generator) -> Any:
        return function(x, *extra, rng=rng)

    problem = designed_problem(
        with_rng if wants_rng(function, 1 + len(extra)) else without_rng,
        dimension,
        own,
        name or name_of(function),
        design,
        [*limits_of(constraints), *limits_of(equalities, are_equalities=True)],
        repair=repair,
        integrality=integrality,
        on_error="worst" if known_name(on_error, ("fail", "worst"), "on_error") == "worst" else "fail",
    )
    return place(replace(problem, source=function), Placement(**settled))


def _extra_arguments(function: Callable[..., Any], args: Any) -> tuple:
    """SciPy's `minimize` passes a list whole, and its `differential_evolution` spreads it. Do what fits."""
    if isinstance(args, list):
        try:
            inspect.signature(function).bind("x", args)
        except TypeError:
            return tuple(args)
        except ValueError:  # compiled functions may not say what they take
            pass
    return args if isinstance(args, tuple) else (args,)


def _as_pairs(bounds: Any) -> Floats:
    try:
        if hasattr(bounds, "lb"):
            bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
        pairs = np.array(bounds if isinstance(bounds, np.ndarray) else list(bounds), dtype=float)
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim not in (1, 2) or pairs.shape[-1] != 2:
        raise InputError(f"bounds must be (low, high) pairs or a scipy.optimize.Bounds, not {bounds!r:.60}")
    return pairs


def algorithm_and_options(
    algorithm: str | Callable[..., Any], options: Mapping[str, Any]
) -> tuple[Algorithm[Any], Any]:
    """The algorithm of this name or function, and its checked options."""
    if callable(algorithm):
        return custom_algorithm(algorithm), checked_keywords(algorithm, ARGUMENTS, options)
    chosen = get_algorithm(algorithm)
    with located(chosen.title):
        return chosen, chosen.options(**resolve_options(declared_options(chosen.options), options))


def whole_number(value: Any, name: str) -> int:
    """A positive count, which may be given as a float such as 1e4."""
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value).is_integer() or value < 1:
        raise InputError(f"{name} must be a positive whole number, not {value!r}")
    return int(float(value))


def checked_seeds(seeds: int | Iterable[int]) -> list[int]:
    """One seed or several, as a list without repeats."""
    listed = list(seeds) if isinstance(seeds, Iterable) else [seeds]
    if not listed or not all(isinstance(seed, Integral) and 0 <= int(seed) < 2**64 for seed in listed):
        raise InputError("seeds must be one or more whole numbers from 0 to 2**64 - 1")
    if len(set(listed)) < len(listed):
        raise InputError("seeds must differ: a repeated seed repeats a run and adds no evidence")
    return [int(seed) for seed in listed]


def as_results(outcome: Outcome, problem: Problem) -> list["OptimizeResult"]:
    """Each run as SciPy would report it, with our further fields."""
    from scipy.optimize import OptimizeResult  # slow to import, and jobs never need it

    def prefixed(record: Any, prefix: str) -> dict[str, Any]:
        names = [name for name in record.dtype.names if name.startswith(prefix)]
        return {name.removeprefix(prefix): record[name] for name in names}

    results = []
    for record in outcome.records:
        best, reason = float(record["best"]), str(record["stop_reason"])
        found = bool(np.isfinite(best))
        message = _MESSAGES.get(reason, f"Ended by the {reason}.")
        violation = float(record["violation"]) if problem.is_constrained else 0.0
        if violation:
            message = f"No feasible point was found; the least mean violation is {violation:.3g}."
        error = None
        if problem.optimum is not None:
            error = (-1 if problem.maximize else 1) * (best - problem.optimum) + 0.0
            if not violation and error < -1e-9 * max(1, abs(problem.optimum)):
                message += " The run beat the stated optimum."
        hits = zip(outcome.targets.tolist(), record["hits"].tolist(), strict=True)
        results.append(
            OptimizeResult(
                x=record["x"].astype(bool if problem.binary else float),
                fun=best,
                nfev=int(record["evaluations"]),
                nit=int(record["generations"]),
                success=found and not violation,
                feasible=not violation,
                violation=violation,
                message=message if found else "No evaluation gave a finite value.",
                seed=int(record["seed"]),
                error=error,
                checkpoints=outcome.checkpoints,
                trace=record["trace"],
                hits={target: evaluation for target, evaluation in hits if evaluation},
                notes=prefixed(record, "note:"),
                sampled_generations=outcome.sampled_generations,
                measures=prefixed(record, "measure:"),
            )
        )
    return results

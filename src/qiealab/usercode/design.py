"""What a user's problem may have besides an objective and a box: constraints, and kinds of variable."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any

from qiealab.engine.handling import Handling
from qiealab.errors import same_name
from qiealab.options import Option, declared_options, resolve_options
from qiealab.problems.constraints import TOLERANCE
from qiealab.problems.problem import Problem
from qiealab.problems.restrictions import with_grid
from qiealab.usercode.constraints import Limits, constrained
from qiealab.usercode.problem import OnError, Traits, custom_problem
from qiealab.usercode.references import is_user_code, keyword_names, load_function, named_keywords

FUNCTIONS = ("constraints", "equalities")


@dataclass(frozen=True)
class Design:
    """A task holds only those of these options that were given."""

    constraints: Annotated[str | list[str] | None, Option("functions whose values must be at most 0")] = None
    equalities: Annotated[str | list[str] | None, Option("functions whose values must be 0")] = None
    equality_tolerance: Annotated[float, Option("how far from 0 an equality may be", at_least=0)] = TOLERANCE
    integrality: Annotated[bool | list[bool] | None, Option("which variables are whole numbers")] = None
    steps: Annotated[float | list[float] | None, Option("each variable's step, 0 for none")] = None
    log_scale: Annotated[bool | list[bool] | None, Option("which variables are searched by ratio")] = None

    def limits(self, options: Mapping[str, Any]) -> list[Limits]:
        """Each function gets those of the problem's options that it has parameters for."""
        found = []
        for references, lower in ((self.constraints, -float("inf")), (self.equalities, 0.0)):
            for reference in listed(references):
                function = load_function(reference)
                found.append(Limits(partial(function, **named_keywords(function, options)), reference, lower))
        return found


def listed(references: str | Sequence[str] | None) -> list[str]:
    """One, several or none, as a list."""
    return [references] if isinstance(references, str) else list(references or ())


def is_of_design(key: str, value: Any, objective: Callable[..., Any]) -> bool:
    """Whether an option is one of `Design`, and not the objective's own of the same name."""
    names = keyword_names(objective, 1)
    if key not in declared_options(Design) or named_keywords(objective, {key: value}):
        return False
    if names is not None:
        return True
    # The objective takes any keyword, so the value must tell.
    if key in FUNCTIONS:
        given = value if isinstance(value, list) else [value]
        return bool(given) and all(isinstance(each, str) and is_user_code(each) for each in given)
    return isinstance(value, list) or key not in ("steps", "log_scale")


def split_handling(
    options: Mapping[str, Any], optimizer: Callable[..., Any] | None
) -> tuple[Handling, dict[str, Any]]:
    """The engine's options, and the algorithm's. A user's optimiser keeps any that it has a parameter for."""
    declared, theirs = declared_options(Handling), named_keywords(optimizer, options) if optimizer else {}
    ours = {
        key: value
        for key, value in options.items()
        if key not in theirs and any(same_name(key, name) for name in declared)
    }
    rest = {key: value for key, value in options.items() if key not in ours}
    return Handling(**resolve_options(declared, ours)), rest


def designed_problem(
    cost: Callable[..., Any],
    dimension: int,
    traits: Traits,
    name: str,
    design: Design,
    limits: Sequence[Limits],
    *,
    repair: Callable[..., Any] | None = None,
    integrality: Any = None,
    on_error: OnError = "fail",
) -> Problem:
    """`custom_problem`, with these constraints and with the design's kinds of variable."""
    bounds, steps, log_scale = with_grid(
        traits.bounds, dimension, design.integrality, design.steps, design.log_scale
    )
    traits = replace(traits, bounds=bounds)
    problem = custom_problem(
        cost, dimension, traits, name, repair=repair, integrality=integrality, on_error=on_error
    )
    problem = replace(problem, steps=steps, log_scale=log_scale)
    return constrained(problem, limits, design.equality_tolerance, traits.vectorized, on_error)

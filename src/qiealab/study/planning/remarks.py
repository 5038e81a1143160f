"""What a study says about a problem without changing its runs, and so keeps out of their keys."""

import inspect
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from qiealab.errors import located
from qiealab.options import Option, declared_options, resolve_options
from qiealab.study.planning.cells import Score
from qiealab.study.planning.components import Component, function_beside
from qiealab.usercode.problem import wants_rng
from qiealab.usercode.references import checked_keywords, is_user_code, keyword_names, load_function


@dataclass(frozen=True)
class Remarks:
    on_error: str | None = None
    noisy: bool = False
    score: Score | None = None


@dataclass(frozen=True)
class _Noise:
    noisy: Annotated[bool, Option("the objective is meant to give other values for the same point")] = False


def remarks_in(options: dict[str, Any], component: Component, folder: Path) -> Remarks:
    """Take them out of a problem's options. A function that has an option of the same name keeps it."""
    is_own, takes_any = is_user_code(component.name), component.option_names is None

    def is_ours(key: str) -> bool:
        return key in options and key not in (component.option_names or [])

    on_error = None
    if is_own and is_ours("on_error") and options["on_error"] in ("fail", "worst"):
        on_error = options.pop("on_error")
    noisy = options.get("noisy") is True
    if is_own and is_ours("noisy") and not takes_any:
        noisy = resolve_options(declared_options(_Noise), {"noisy": options.pop("noisy")})["noisy"]
    score = None
    if is_ours("score") and (not takes_any or _names_a_function(options["score"])):
        with located("score"):
            score = _score(options.pop("score"), component, folder)
    return Remarks(on_error, is_own and noisy, score)


def score_keywords(score: Score, problem_options: dict[str, Any]) -> dict[str, Any]:
    """The problem's options that the score has parameters for. Refuses a score that cannot be called."""
    function = load_function(score.name)
    names = keyword_names(function, 1)
    if names is None:
        names = list(inspect.signature(function).parameters)[1:] if inspect.isfunction(function) else []
    keywords = {key: value for key, value in problem_options.items() if key in names}
    with_rng = {"rng": None} if wants_rng(partial(function, **keywords)) else {}
    checked_keywords(function, ["x"], keywords | with_rng)
    return keywords


def _names_a_function(given: Any) -> bool:
    name = given.get("name") if isinstance(given, dict) else given
    return isinstance(name, str) and is_user_code(name)


def _score(given: Any, component: Component, folder: Path) -> Score | None:
    if given is None:
        return None
    fields = resolve_options(declared_options(Score), given if isinstance(given, dict) else {"name": given})
    return Score(function_beside(component.name, fields["name"], folder), fields["maximize"])

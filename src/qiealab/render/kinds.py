"""Kinds of table and figure by name. A kind is `function(results, *, options...)` returning one of them."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from qiealab.errors import InputError, known_name
from qiealab.options import declared_options, resolve_options
from qiealab.study.outputs import Output
from qiealab.usercode.references import load_function

# Each kind is the function of that name in the module.
KINDS = {
    "table": {
        "summary": "tables.summary",
        "success": "tables.success",
        "cec2006": "tables.cec2006",
        "cec2006_success": "tables.cec2006",
        "significance": "tables.significance",
        "ranks": "tables.significance",
        "leaderboard": "tables.leaderboard",
        "centre_bias": "tables.bias",
        "twins": "tables.twins",
        "families": "tables.families",
        "tuning": "tables.families",
    },
    "figure": {
        "convergence": "figures.timelines",
        "violation": "figures.timelines",
        "measure": "figures.timelines",
        "boxes": "figures.spread",
        "sweep": "figures.spread",
        "heat_map": "figures.normalised",
        "error_ecdf": "figures.normalised",
        "runtime_ecdf": "figures.runtime",
        "best_found_ecdf": "figures.best_found",
        "critical_difference": "figures.critical_difference",
        "surface": "figures.surface",
        "centre_bias": "figures.bias",
        "twins": "figures.twins",
        "families": "figures.families",
    },
}


def maker_of(output: Output, folder: Path) -> tuple[Callable[..., Any], dict[str, Any]]:
    """The function that makes this output, and its checked options.

    Besides the names in KINDS, a kind may be `file.py:function` or `package.module:function`.
    """
    module, _, name = output.kind.rpartition(":")
    file = output.own_file(folder)
    if file:
        function = load_function(f"{file}:{name}")
    else:
        if not module:
            name = known_name(name, KINDS[output.medium], f"kind of {output.medium}")
            module = f"qiealab.render.{KINDS[output.medium][name]}"
        try:
            function = getattr(import_module(module), name)
        except (ImportError, AttributeError) as error:
            raise InputError(f"kind '{output.kind}': {error}") from None
    return function, resolve_options(declared_options(function), output.options)

"""The options that choose an instance: a published file, or the seed of a generated one."""

from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any

import numpy as np
from numpy.random import Generator

from qiealab.errors import InputError
from qiealab.options import Option, declared_options
from qiealab.problems.problem import Family, Problem
from qiealab.tabular.grid import DecimalSign

InstanceFile = Annotated[str | None, Option("a published instance; else one is generated", is_path=True)]
Entry = Annotated[int | str | None, Option("which of a file's instances: its place from 1, or its name")]
Decimal = Annotated[DecimalSign | None, Option("the file's decimal sign, if in doubt")]
InstanceSeed = Annotated[int, Option("which generated instance", at_least=0)]
Optimum = Annotated[float | None, Option("the best known value; a run that beats it is reported")]


def instance_generator(problem: str, dimension: int, seed: int) -> Generator:
    """The source of a generated instance. It is apart from the streams of every run."""
    return np.random.default_rng([*problem.encode(), dimension, seed])


def check_size(path: str, size: int, dimension: int) -> None:
    """Refuse a dimension that is not the file's."""
    if size != dimension:
        raise InputError(f"{path} has {size} variables, but the dimension is {dimension}; they must be equal")


def read_as_in(options: Mapping[str, Any], read: Callable[..., Any]) -> Any:
    """Call a reader, whose keyword-only parameters are named after options of its problem."""
    return read(options["instance"], **{key: options[key] for key in declared_options(read)})


def family_with_files(
    title: str,
    build: Callable[..., Problem],
    read: Callable[..., Any],
    *,
    for_files: Sequence[str],
    for_generated: Sequence[str],
) -> Family:
    """A family whose file, if it is given one, sets the dimension. Options without effect are refused."""

    def settle(options: dict[str, Any], dimensions: list[int]) -> tuple[dict[str, Any], int | None]:
        has_file = options["instance"] is not None
        for key in for_generated if has_file else for_files:
            if options[key] != declared_options(build)[key].default:
                needs = (
                    "is for generated instances, not for a file" if has_file else "needs an 'instance' file"
                )
                raise InputError(f"option '{key}' {needs}")
        return options, read_as_in(options, read).size if has_file else None

    return Family(title, build, settle=settle)

"""The options of Classic and HSB. See `classic` for the algorithms and their readings."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from qiealab.algorithms.binary.parts.gate import Edge, Step
from qiealab.algorithms.shared.coding import Bits
from qiealab.arrays import Array
from qiealab.errors import InputError
from qiealab.options import Option, Population, fill_by_reading


@dataclass(frozen=True)
class ClassicOptions:
    population: Population = 50
    step: Step = 0.01
    bits: Bits = 24
    groups: Annotated[int, Option("groups whose members share their best attractor", at_least=1)] = 5
    migration_period: Annotated[
        int, Option("generations between copies of the best attractor to all; 0 is never", at_least=0)
    ] = 20
    reading: Annotated[
        Literal["fitted", "literal"],
        Option("fitted to the paper's tables, or as its text has it", before="literal"),
    ] = "fitted"
    rotate: Annotated[
        Literal["all", "differing"] | None,
        Option(
            "turn all Q-bits (literal), or those where a worse string differs from its attractor (fitted)",
            by_reading={"fitted": "differing", "literal": "all"},
        ),
    ] = None
    edge: Edge = "clip"
    shortcut: Annotated[
        bool,
        Option("spare a built-in, noiseless problem the points that it has just evaluated", before=True),
    ] = True

    def __post_init__(self) -> None:
        fill_by_reading(self)
        if self.groups > self.population:
            raise InputError(f"a population of {self.population} cannot fill {self.groups} 'groups'")

    def group_of(self) -> Array:
        """Each individual's group."""
        return np.arange(self.population) * self.groups // self.population


@dataclass(frozen=True)
class HsbOptions(ClassicOptions):
    half_index: Annotated[
        Literal["string", "variable"] | None,
        Option(
            "count a bit's index over the whole string and limit only turning Q-bits (fitted), "
            "or count it within each variable and limit all (literal)",
            before="variable",
            by_reading={"fitted": "string", "literal": "variable"},
        ),
    ] = None

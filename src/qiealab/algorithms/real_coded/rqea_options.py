"""The readings of RQEA, and how a variant and single options combine into one. See `rqea` for the reasons."""

from dataclasses import dataclass
from typing import Annotated, Literal

from qiealab.errors import InputError
from qiealab.options import Option, Population

_VARIANTS: dict[str, dict[str, object]] = {
    "paper": {
        "start": "random",
        "observation": "weighted",
        "direction": "printed",
        "schedule": "exponential",
        "migration": "broadcast",
        "catastrophe": "restart",
    },
    "survey": {
        "start": "random_amplitude",
        "observation": "fair",
        "direction": "survey",
        "schedule": "harmonic",
        "migration": "exchange",
        "catastrophe": "none",
    },
    "program_2011": {
        "start": "random_amplitude",
        "observation": "fair",
        "direction": "survey",
        "schedule": "harmonic",
        "migration": "exchanges",
        "catastrophe": "none",
        "reads": "shared",
        "window": 0.983,
    },
}
_BROADCASTERS = 4
_CATASTROPHE_AFTER = 20


@dataclass(frozen=True)
class RqeaOptions:
    """An option left at None takes its value from `variant`; one that is given always wins."""

    population: Population = 20
    variant: Annotated[
        Literal["paper", "survey", "program_2011"],
        Option("the 2007 paper, or the later rQIEA in outline or in full; sets the options not given"),
    ] = "paper"
    start: Annotated[
        Literal["random", "equal", "equal_unscored", "random_amplitude"] | None,
        Option("first Q-bits (paper: random angles; survey: random_amplitude)"),
    ] = None
    observation: Annotated[
        Literal["weighted", "fair"] | None,
        Option("show α² with probability α² (paper: weighted) or 1/2 (survey: fair), and otherwise β²"),
    ] = None
    guide: Annotated[
        Literal["stored", "collapsed"],
        Option("the best Q-bits as they are, or with α the amplitude observed"),
    ] = "stored"
    direction: Annotated[
        Literal["printed", "survey", "shortest"] | None,
        Option("rule for the sign of a turn (paper: printed)"),
    ] = None
    schedule: Annotated[
        Literal["exponential", "harmonic"] | None,
        Option("fall of the step within 100 generations (paper: exponential; survey: harmonic)"),
    ] = None
    migration: Annotated[
        Literal["broadcast", "swap", "shift", "copy", "exchange", "exchanges", "none"] | None,
        Option("how Q-bits change places (paper: broadcast; survey: exchange; program_2011: exchanges)"),
    ] = None
    migrants: Annotated[
        int | None,
        Option(
            "individuals that may migrate; by default 4 for a certain broadcast, otherwise all", at_least=0
        ),
    ] = None
    migration_probability: Annotated[
        float | None,
        Option("chance per generation that each of them does; by default 1", at_least=0, at_most=1),
    ] = None
    catastrophe: Annotated[
        Literal["restart", "periodic", "keep_guide", "none"] | None,
        Option("when and how all Q-bits are redrawn (paper: restart after a stall; survey: none)"),
    ] = None
    catastrophe_after: Annotated[
        int | None, Option("Cg: generations of stall, or the period; by default 20", at_least=1)
    ] = None
    catastrophe_to: Annotated[
        Literal["random", "equal"] | None, Option("Q-bits after a catastrophe; by default random")
    ] = None
    migration_period: Annotated[
        int | None, Option("generations between migrations; by default 1", at_least=1, before=None)
    ] = None
    reads: Annotated[
        Literal["own", "shared"] | None,
        Option("each coordinate observes its own Q-bit, or all share one (program_2011)", before=None),
    ] = None
    window: Annotated[
        float | None,
        Option(
            "search a window round the best point, shrunk by this each generation (program_2011: 0.983)",
            above=0,
            at_most=1,
            before=None,
        ),
    ] = None

    def __post_init__(self) -> None:
        for name, value in _VARIANTS[self.variant].items():
            if getattr(self, name) is None:
                object.__setattr__(self, name, value)
        if self.migration in ("none", "exchange", "exchanges"):
            self._refuse("migration", "migrants", "migration_probability")
        if self.migration == "none":
            self._refuse("migration", "migration_period")
        if self.catastrophe == "none":
            self._refuse("catastrophe", "catastrophe_after", "catastrophe_to")
        if self.migrant_count > self.population:
            raise InputError(
                f"option 'migrants': {self.migrants} exceeds the population of {self.population}"
            )

    @property
    def migrant_count(self) -> int:
        """How many individuals take part in a migration."""
        if self.migrants is not None:
            return self.migrants
        if self.migration == "broadcast" and self.migration_probability is None:
            return min(_BROADCASTERS, self.population)
        return self.population

    @property
    def patience(self) -> int:
        """Generations without progress before a catastrophe."""
        return self.catastrophe_after or _CATASTROPHE_AFTER

    def _refuse(self, cause: str, *names: str) -> None:
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(
                    f"option '{name}': has no effect while '{cause}' is '{getattr(self, cause)}'"
                )

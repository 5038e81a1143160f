"""An objective that lets us see the calls that an algorithm makes."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from qiealab.usercode.algorithm import GuardedObjective


class Relay:
    """To the algorithm it is the `objective`. A call goes to `call`, and `on_use` hears of the rest."""

    def __init__(
        self,
        objective: GuardedObjective,
        call: Callable[[ArrayLike], Any],
        on_use: Callable[[str], None] = lambda name: None,
    ) -> None:
        self._objective, self._call, self._on_use = objective, call, on_use

    def __call__(self, x: ArrayLike) -> Any:
        return self._call(x)

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._objective, name)
        self._on_use(name)
        return value

    def __deepcopy__(self, memo: dict[int, Any]) -> "Relay":
        return self

    def __reduce__(self) -> Any:
        return self._objective.__reduce__()

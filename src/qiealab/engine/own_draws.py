"""Random numbers for users' objectives: each run has its own, apart from the algorithm's and the caller's."""

import ctypes
import random
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
from numpy.random import MT19937, SFC64, Generator
from numpy.random.mtrand import get_bit_generator, set_bit_generator

OBJECTIVE, SCORE = 3, 4  # purposes, which follow those of the algorithm, built-in noise and the shift
RUNS_GENERATOR: ContextVar[Generator | None] = ContextVar("generator", default=None)
_TWISTER_BYTES = 624 * 4 + 4  # its words, and its place among them


class OwnDraws:
    """One run's `rng`, and its stand-ins for `np.random` and `random`."""

    def __init__(self, seed: int, purpose: int = OBJECTIVE) -> None:
        self._rng = Generator(SFC64([seed, purpose]))
        self._twister = MT19937([seed, purpose])
        self._python_seed = (int(seed) * 8 + purpose) << 64

    def take_over(self) -> None:
        """Make them the ones in use. Call it within `GlobalGenerators.kept`."""
        RUNS_GENERATOR.set(self._rng)
        set_bit_generator(self._twister)
        self._python_seed += 1  # a new seed each time is quicker than saving the state
        random.seed(self._python_seed)


class GlobalGenerators:
    """Puts `np.random` and `random` back to the bit, quickly enough to do so around every evaluation."""

    def __init__(self) -> None:
        self._without_spare = b""  # NumPy's twister when it was last seen to have no spare normal number

    @contextmanager
    def kept(self) -> Iterator[None]:
        """Within this, `OwnDraws` may take over."""
        python, bits, rng = random.getstate(), get_bit_generator(), RUNS_GENERATOR.get()
        with_spare = self._state_with_spare(bits)
        try:
            yield
        finally:
            random.setstate(python)
            RUNS_GENERATOR.set(rng)
            set_bit_generator(bits)
            if with_spare:
                np.random.set_state(with_spare)  # noqa: NPY002

    def _state_with_spare(self, bits: Any) -> Any:
        """Normal numbers come in pairs, and a change of generator drops the spare one.

        Only the whole state shows whether there is one, and reading that takes as long as many evaluations.
        """
        is_twister = type(bits) is MT19937
        memory = ctypes.string_at(bits.ctypes.state_address, _TWISTER_BYTES) if is_twister else b""
        if memory and memory == self._without_spare:
            return None
        state: Any = np.random.get_state(legacy=False)  # noqa: NPY002
        if not state["has_gauss"]:
            self._without_spare = memory
            return None
        if is_twister:
            state["state"]["key"] = state["state"]["key"].tolist()  # far quicker to set
        return state


@contextmanager
def globals_seeded(python_seed: int, numpy_seed: Any) -> Iterator[None]:
    """Seed `random` and `np.random`, and put them back afterwards."""
    with GlobalGenerators().kept():
        random.seed(python_seed)
        set_bit_generator(MT19937(0))
        np.random.seed(numpy_seed)  # noqa: NPY002
        yield

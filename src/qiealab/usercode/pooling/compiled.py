"""Which compiled libraries a call has come through.

A greenlet that waits has its part of the C stack moved away. A library that keeps a pointer into that part,
as SciPy's callbacks and pybind11 do, may then crash the process.
"""

import ctypes
import os
from functools import cache
from typing import Any

_MOST_FRAMES = 512
# Python's own modules and NumPy's core keep no such pointer.
_HARMLESS = ("lib-dynload", "_multiarray_umath")


class _Place(ctypes.Structure):
    """C's Dl_info."""

    _fields_ = (("file", ctypes.c_char_p), ("rest", ctypes.c_void_p * 3))


def libraries_on_stack() -> set[str]:
    """Their files. Empty where the system cannot tell, as on Windows. Never call it within a greenlet."""
    system = _c_library()
    if system is None:
        return set()
    addresses, place, files = (ctypes.c_void_p * _MOST_FRAMES)(), _Place(), set()
    for address in set(addresses[: system.backtrace(addresses, _MOST_FRAMES)]):
        if system.dladdr(ctypes.c_void_p(address), ctypes.byref(place)) and place.file:
            files.add(os.fsdecode(place.file))
    return {file for file in files if not any(part in file for part in _HARMLESS)}


@cache
def _c_library() -> Any:
    system = ctypes.CDLL(None) if os.name == "posix" else None
    return system if hasattr(system, "backtrace") and hasattr(system, "dladdr") else None

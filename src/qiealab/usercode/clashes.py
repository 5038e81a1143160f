"""Users' modules that plain Python would import, but that an installed one of the same name hides here."""

import contextlib
import sys
from collections.abc import Iterable, Iterator
from importlib.machinery import PathFinder
from pathlib import Path

from qiealab.errors import InputError
from qiealab.study.identity.code_hash import with_imports
from qiealab.study.locations import PACKAGE
from qiealab.study.planning.components import relative_to_workdir
from qiealab.usercode.importing import import_roots, imported_names, installed_path


def clash_warnings(files: Iterable[Path]) -> Iterator[str]:
    """Raises for what looks like a patched copy, since the runs would silently go without the patch."""
    for file in files:
        roots = import_roots(file.resolve(), file.read_bytes())
        elsewhere = [entry for entry in installed_path() if Path(entry).resolve() not in roots]
        for name in sorted(_names_imported(file)):
            own, installed = (PathFinder.find_spec(name, path) for path in (list(map(str, roots)), elsewhere))
            is_standard = name in sys.stdlib_module_names
            if not own or not own.origin or not (is_standard or (installed and installed.origin)):
                continue
            if Path(own.origin) == file.resolve() or (installed and installed.origin == own.origin):
                continue
            is_package = own.submodule_search_locations is not None
            place = relative_to_workdir(Path(), Path(own.origin).parent if is_package else own.origin)
            message = (
                f"{file}: 'import {name}' gets the {'standard' if is_standard else 'installed'} module, "
                f"not {place}; rename yours{'' if is_standard else ', or install it with pip install -e'}"
            )
            if (
                installed
                and not is_standard
                and is_package == (installed.submodule_search_locations is not None)
            ):
                raise InputError(message)
            yield message


def _names_imported(file: Path) -> set[str]:
    names: set[str] = set()
    for each in with_imports([file]):
        with contextlib.suppress(SyntaxError, ValueError):  # a neighbour that is never imported
            names |= set() if PACKAGE in each.parents else imported_names(each.read_bytes())
    return names - {"qiealab"}

"""Reading text as people save it, and writing files that are whole or absent."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qiealab.errors import InputError, nearest_name
from qiealab.limits import MAX_FILE_BYTES

# UTF-32's marks come first because they begin like UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_bytes(path: str | Path, most_bytes: int = MAX_FILE_BYTES) -> bytes:
    """A user's file, unless it is missing or too large."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        hint = similar_file(Path(path)) if isinstance(error, FileNotFoundError) else ""
        raise InputError(f"{path}: cannot be read: {error.strerror}{hint}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path}: is larger than {most_bytes // 2**20} MB; is it the right file?")
    return data


def read_text(path: str | Path, also: str = "", most_bytes: int = MAX_FILE_BYTES) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, with any line ends. Legacy code pages are refused, not guessed.

    The exception is Excel's plain CSV on Windows, if the characters in `also` are its only unusual ones.
    """
    return decoded(read_bytes(path, most_bytes), path, also)


def decoded(data: bytes, path: str | Path, also: str = "") -> str:
    """As `read_text`, for bytes that have been read. Errors name `path`."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data.decode("cp1252", errors="replace")
        if encoding != "utf-8-sig" or not all(each.isascii() or each in also for each in text):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}, line {line}: is not Unicode text; save the file as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def similar_file(missing: Path) -> str:
    """The end of a message about a missing file, if a neighbour has nearly its name."""
    nearest = nearest_name(missing.name, (file.name for file in missing.parent.glob("*.*")), likeness=0.75)
    return f"; did you mean '{missing.with_name(nearest)}'?" if nearest else ""


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a scratch path that becomes `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Process numbers repeat across the hosts of a cluster, and users' code may have seeded `random`.
    scratch = path.with_name(f".{path.name}.{os.urandom(8).hex()}.part")
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(path)
    except OSError as error:  # a full disk does not name the file
        raise OSError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with Unix line ends, whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")

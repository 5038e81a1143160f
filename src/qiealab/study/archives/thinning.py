"""Runs as few bytes. Final values stay exact; what only draws a curve is rounded, never in a run's favour.

docs/archives.md states the rules. The decoding here is part of the archive format, and must not change.
"""

from collections.abc import Iterator

import numpy as np

from qiealab.arrays import Array, Bools, Floats
from qiealab.engine.settings import off_ladder

_STEPS_PER_DOUBLING = 16  # so a step is 4.4%
_FINEST_GAP = 1 / 16  # of the final error; steps stop shrinking below it
_MEASURE_BITS = 20  # six significant digits
_VIOLATION_BITS = 9  # so a step is at most 0.4%
_NOT_FINITE = -1


def exact_targets(targets: Floats) -> Bools:
    """Powers of ten, and the thresholds that a study added."""
    added = off_ladder(tuple(targets.tolist()))
    return np.array([target in added or f"{target:e}".startswith("1.000") for target in targets.tolist()])


def packed(records: Array, targets: Floats, optimum: float | None) -> bytes:
    return b"".join(_by_byte(column) for column in _thinned_columns(records, targets, optimum))


def unpacked(data: bytes, blank: Array, targets: Floats, optimum: float | None, maximize: bool) -> Array:
    """Fill `blank`, which has the type and the length of the records that were packed."""
    reader, records = _Reader(data), blank
    for name in _plain_fields(records):
        records[name] = reader.take(records[name].dtype, records[name].shape)
    steps = reader.take(np.int32, records["trace"].shape).cumsum(1)
    unit = _unit(records["best"], optimum)
    with np.errstate(all="ignore"):
        gaps = np.where(steps == 0, 0, np.exp2(steps / _STEPS_PER_DOUBLING + np.log2(unit)) - unit)
        gaps[steps == _NOT_FINITE] = np.inf
        records["trace"] = records["best"][:, None] + (-gaps if maximize else gaps)
    records["hits"] = _unpacked_hits(reader, records, exact_targets(targets))
    if "x" in _plain_fields(records):
        return records
    records["x"] = reader.take(np.float32, records["x"].shape)
    leader = reader.take(np.int64, (1,))[0]
    records["x"][leader] = reader.take(np.float64, records["x"].shape[1:])
    return records


def _thinned_columns(records: Array, targets: Floats, optimum: float | None) -> Iterator[Array]:
    for name in _plain_fields(records):
        if name.startswith("measure:"):
            yield _with_fewer_bits(records[name], _MEASURE_BITS, np.rint)
        elif name == "violation_trace":
            yield _with_fewer_bits(records[name], _VIOLATION_BITS, np.ceil)
        else:
            yield records[name]

    # A curve is its distance from its own end, on a logarithmic scale. Most steps along it are then 0.
    unit = _unit(records["best"], optimum)
    with np.errstate(all="ignore"):
        gaps = np.abs(records["trace"] - records["best"][:, None])
        steps = np.ceil(_STEPS_PER_DOUBLING * (np.log2(gaps + unit) - np.log2(unit)))
    yield np.diff(np.where(np.isfinite(steps), steps, _NOT_FINITE).astype(np.int32), prepend=np.int32(0))

    hits, exact = records["hits"], exact_targets(targets)
    yield (hits > 0).sum(1)  # a run meets the targets in their order
    held = np.maximum.accumulate(hits, axis=1)
    yield np.diff(held[:, exact], prepend=0)
    steps = np.ceil(_STEPS_PER_DOUBLING * np.log2(np.maximum(held[:, ~exact], 1)))
    yield np.diff(steps.astype(np.int16), prepend=np.int16(0))

    if "x" in _plain_fields(records):
        return
    with np.errstate(over="ignore"):
        yield records["x"].astype(np.float32)
    first, last = records["trace"][:, 0], records["best"]
    leader = last.argmax() if (last > first).any() else last.argmin()
    yield np.array([leader], np.int64)
    yield records["x"][leader]


def _unpacked_hits(reader: "_Reader", records: Array, exact: Bools) -> Array:
    runs = len(records)
    met = np.arange(len(exact)) < reader.take(np.int64, (runs,))[:, None]
    hits = np.empty(met.shape, np.int64)
    hits[:, exact] = reader.take(np.int64, (runs, exact.sum())).cumsum(1)
    steps = reader.take(np.int16, (runs, (~exact).sum())).cumsum(1)
    hits[:, ~exact] = np.exp2(steps / _STEPS_PER_DOUBLING) * (1 + 1e-14)
    # Rounding up must not pass a harder target's hit, or the run's end.
    hits = np.minimum(np.where(met, hits, np.iinfo(np.int64).max), records["evaluations"][:, None])
    return np.minimum.accumulate(hits[:, ::-1], axis=1)[:, ::-1] * met


def _plain_fields(records: Array) -> list[str]:
    """A constrained run's point is among them: rounding could carry it across a constraint."""
    names = records.dtype.names or ()
    coded = ("trace", "hits") if "violation" in names else ("trace", "hits", "x")
    return [name for name in names if name not in coded]


def _unit(best: Floats, optimum: float | None) -> Floats:
    scale = np.abs(best) * 1e-12 if optimum is None else np.abs(best - optimum) * _FINEST_GAP
    return np.maximum(scale, 1e-300)[:, None]


def _with_fewer_bits(values: Floats, bits: int, rounded: np.ufunc) -> Floats:
    fractions, exponents = np.frexp(values)
    return np.ldexp(rounded(np.ldexp(fractions, bits)), exponents - bits)


def _by_byte(column: Array) -> bytes:
    """All first bytes, then all second bytes and so on, which puts alike ones together for compression."""
    little = np.ascontiguousarray(column, column.dtype.newbyteorder("<"))
    return little.reshape(-1).view(np.uint8).reshape(-1, column.itemsize).T.tobytes()


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data, self._used = np.frombuffer(data, np.uint8), 0

    def take(self, kind: type | np.dtype, shape: tuple[int, ...]) -> Array:
        dtype = np.dtype(kind).newbyteorder("<")
        size = dtype.itemsize * int(np.prod(shape))
        part = self._data[self._used : self._used + size]
        self._used += size
        return part.reshape(dtype.itemsize, -1).T.copy().view(dtype).reshape(shape)

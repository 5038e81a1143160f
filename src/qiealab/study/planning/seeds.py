"""Sets of seeds, held as ranges."""

from collections.abc import Iterable


def overlap(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))


def without(seeds: range, taken: Iterable[range]) -> list[range]:
    """The stretches that are left, in order."""
    left, start = [], seeds.start
    for part in sorted(filter(None, (overlap(seeds, each) for each in taken)), key=lambda part: part.start):
        left.append(range(start, part.start))
        start = max(start, part.stop)
    return list(filter(None, [*left, range(start, seeds.stop)]))

"""Two ways to fill the blanks that merged cells leave in a row of headings or a column of labels."""

from collections.abc import Hashable, Sequence


def from_before(texts: list[str], continues: Sequence[bool]) -> list[str]:
    """A merged cell is saved as its text and then blanks."""
    filled = texts[:1]
    for text, may_continue in zip(texts[1:], continues[1:], strict=True):
        filled.append(filled[-1] if may_continue and not text else text)
    return filled


def by_groups(texts: list[str], inner: Sequence[Hashable], are_asides: Sequence[bool]) -> list[str] | None:
    """For labels that stand anywhere in their groups. None unless the groups are alike, with one each.

    Ranks and the like may belong to the groups, or stand apart from them.
    """
    everything = list(range(len(texts)))
    for places in (everything, [at for at in everything if not are_asides[at]]):
        keys = [inner[at] for at in places]
        size = next((at for at in range(1, len(keys)) if keys[at] == keys[0]), len(keys))
        if not keys or keys != keys[:size] * (len(keys) // size):
            continue
        groups = [places[start : start + size] for start in range(0, len(places), size)]
        labels = [{texts[at] for at in group} - {""} for group in groups]
        if all(len(each) == 1 for each in labels):
            filled = {at: text for group, (text,) in zip(groups, labels, strict=True) for at in group}
            return [filled.get(at, text) for at, text in enumerate(texts)]
    return None

"""What exchanging the algorithms' labels does to a paper's verdicts. The frames hold text."""

import pandas as pd

from qiealab.analysis.verdicts import MATCHES
from qiealab.papers.marks import is_weak

NOTE = (
    "Each published value is also judged by our runs of the paper's other algorithms on the same problem. "
    "To match is to be reproduced or close, and one other algorithm is enough. "
    "A match is weak evidence if another algorithm matches too."
)


def control_counts(verdicts: pd.DataFrame) -> dict[str, int]:
    """Of the values that have a control, which needs a second algorithm in the same row of the paper."""
    tried = verdicts[verdicts["exchanges"].astype(int) > 0]
    return {
        "Have a control": len(tried),
        "Match": int(tried["verdict"].isin(MATCHES).sum()),
        "Match with labels exchanged": int((tried["exchanges_passed"].astype(int) > 0).sum()),
        "Weak matches": sum(map(is_weak, tried.to_dict("records"))),
    }


def control_sentence(verdicts: pd.DataFrame) -> str:
    """The same counts in words."""
    tried, matched, exchanged, weak = control_counts(verdicts).values()
    if not tried:
        return "No control is possible, since no two algorithms share a problem."
    sentence = (
        f"Of the {tried} that have a control, the right algorithm matches {matched}, and with the labels "
        f"exchanged some other matches {exchanged}."
    )
    if not weak:
        return sentence
    return f"{sentence} So {weak} of the matches {'is' if weak == 1 else 'are'} weak evidence."

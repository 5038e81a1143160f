"""A few sentences on what holds in a paper, and why the rest does not, drawn from its verdicts and claims."""

import pandas as pd

from qiealab.analysis.verdicts import ORDER, Verdict
from qiealab.papers.counting import COUNTED, Group
from qiealab.papers.findings import Status
from qiealab.papers.paper import MIXED, UNEXPLAINED
from qiealab.render.text import counted
from qiealab.report.controls import control_sentence

# Each is worded for one, and for several.
_OF_CLAIMS: dict[tuple[str, ...], tuple[str, str]] = {
    (Status.HOLDS,): ("holds", "hold"),
    (Status.PARTLY,): ("holds in part", "hold in part"),
    (Status.FAILS,): ("does not hold", "do not hold"),
    (Status.INCONCLUSIVE, Status.NOT_JUDGED): ("is open", "are open"),
}
_OF_VALUES: dict[tuple[str, ...], tuple[str, str]] = {
    (Verdict.REPRODUCED,): ("is reproduced", "are reproduced"),
    (Verdict.CLOSE,): ("is close", "are close"),
    (Verdict.SAME_ORDER,): (f"differs up to {ORDER}-fold", f"differ up to {ORDER}-fold"),
    (Verdict.BETTER, Verdict.WORSE): ("is far off", "are far off"),
    (Verdict.INCONCLUSIVE,): ("is inconclusive", "are inconclusive"),
}


def conclusion_of(verdicts: pd.DataFrame, claims: pd.DataFrame) -> str:
    """The frames hold the cells of verdicts.csv and claims.csv as text."""
    main, own = claims[claims["kind"] == "main"], verdicts[verdicts["counts_as"] == Group.HEADLINE]
    fitted = (verdicts["counts_as"] == Group.FITTED).sum()
    sentences = []
    if (main["status"] != Status.NOT_JUDGED).any():
        what = f"{counted(len(main), 'main claim')} ({readings_of(main)})"
        sentences.append(f"Of its {what}, {_listed(main['status'], _OF_CLAIMS)}.")
    elif len(main):
        sentences.append("Its claims are not judged at this scale.")
    for reading, part in own.groupby("reading"):
        what = f"{counted(len(part), 'published result')} ({reading} reading)"
        sentences.append(f"Of {what}, {_listed(part['verdict'], _OF_VALUES)}.")
    if len(own):
        sentences.append(control_sentence(own))
    if fitted:
        sentences.append(
            f"Our reading was fitted to {fitted} {'more' if len(own) else 'results'}, counted apart."
        )
    if not len(own) and not fitted:
        sentences.append("No result of its own algorithms gives a real test at this scale.")
    # The sentences above are about the paper's own algorithms, so a rival's mismatch must not explain them.
    sentences += _on_causes(causes_of(verdicts[verdicts["counts_as"] != Group.RIVAL]))
    return " ".join(sentences)


def readings_of(rows: pd.DataFrame) -> str:
    """What must stand beside any count of these verdicts or claims."""
    counts = rows["reading"][rows["reading"] != ""].value_counts()
    if counts.empty:
        return "none judged"
    if len(counts) == 1 and counts.index[0] != MIXED:
        return f"{counts.index[0]} reading"
    return "readings: " + ", ".join(f"{count} {reading}" for reading, count in counts.items())


def _on_causes(causes: dict[str, int]) -> list[str]:
    known = {cause: count for cause, count in causes.items() if not cause.startswith(UNEXPLAINED)}
    total, sentences = sum(causes.values()), []
    unexplained = total - sum(known.values())
    if known and max(known.values()) >= unexplained:
        cause, count = next(iter(known.items()))
        sentences.append(f"The commonest known cause of a mismatch ({count} of {total}): {cause}")
    if unexplained:
        sentences.append(f"Mismatches without a known cause: {unexplained} of {total}.")
    return sentences


def causes_of(verdicts: pd.DataFrame) -> dict[str, int]:
    """How many sets of runs each cause is given for, the commonest first."""
    causes = verdicts["cause"][verdicts["counts_as"].isin(COUNTED) & (verdicts["cause"] != "")]
    return {str(cause): int(count) for cause, count in causes.value_counts().items()}


def _listed(outcomes: pd.Series, wordings: dict[tuple[str, ...], tuple[str, str]]) -> str:
    counts = {words: int(outcomes.isin(kinds).sum()) for kinds, words in wordings.items()}
    *first, last = [f"{count} {words[count > 1]}" for words, count in counts.items() if count]
    return f"{', '.join(first)} and {last}" if first else last

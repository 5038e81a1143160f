"""A few sentences on what holds in a paper, and why the rest does not, drawn from its verdicts and claims."""

import pandas as pd

from qiealab.analysis.verdicts import ORDER, Verdict
from qiealab.papers.judging import Group
from qiealab.papers.paper import UNEXPLAINED, Status
from qiealab.render.text import counted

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
_COUNTED_ONCE = (Group.HEADLINE, Group.FITTED, Group.RIVAL)


def conclusion_of(verdicts: pd.DataFrame, claims: pd.DataFrame) -> str:
    main = claims["status"][claims["kind"] == "main"]
    own, fitted = (
        verdicts["verdict"][verdicts["counts_as"] == each] for each in (Group.HEADLINE, Group.FITTED)
    )
    sentences = []
    if (main != Status.NOT_JUDGED).any():
        sentences.append(f"Of its {counted(len(main), 'main claim')}, {_listed(main, _OF_CLAIMS)}.")
    elif len(main):
        sentences.append("Its claims are not judged at this scale.")
    if len(own):
        sentences.append(f"Of {counted(len(own), 'published result')}, {_listed(own, _OF_VALUES)}.")
    if len(fitted):
        sentences.append(
            f"Our reading was fitted to {len(fitted)} {'more' if len(own) else 'results'}, counted apart."
        )
    if not len(own) and not len(fitted):
        sentences.append("No result of its own algorithms gives a real test at this scale.")
    # The sentences above are about the paper's own algorithms, so a rival's mismatch must not explain them.
    if causes := causes_of(verdicts[verdicts["counts_as"] != Group.RIVAL]):
        cause, count = next(iter(causes.items()))
        share = f"{count} of {sum(causes.values())}"
        sentences.append(
            f"Mismatches without a known cause: {share}."
            if cause.startswith(UNEXPLAINED)
            else f"The likeliest cause of most mismatches ({share}): {cause}"
            if 2 * count > sum(causes.values())
            else f"The commonest likely cause of a mismatch ({share}): {cause}"
        )
    return " ".join(sentences)


def causes_of(verdicts: pd.DataFrame) -> dict[str, int]:
    """How many sets of runs each cause is given for, the commonest first."""
    causes = verdicts["cause"][verdicts["counts_as"].isin(_COUNTED_ONCE) & (verdicts["cause"] != "")]
    return {str(cause): int(count) for cause, count in causes.value_counts().items()}


def _listed(outcomes: pd.Series, wordings: dict[tuple[str, ...], tuple[str, str]]) -> str:
    counts = {words: int(outcomes.isin(kinds).sum()) for kinds, words in wordings.items()}
    *first, last = [f"{count} {words[count > 1]}" for words, count in counts.items() if count]
    return f"{', '.join(first)} and {last}" if first else last

"""The control on every verdict: would the value also be matched if the algorithms' labels were exchanged?"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from qiealab.analysis.significance import ALPHA
from qiealab.analysis.verdicts import MATCHES, Judgement, among_others
from qiealab.papers.published import Published


@dataclass(frozen=True)
class Control:
    exchanges: int  # the paper's other algorithms whose runs were set against the value
    exchanges_passed: int  # those by which it is reproduced or close
    weak_evidence: bool  # ours matches it, but so does another algorithm


def controls_of(rows: Sequence[Published], judgements: Sequence[Judgement]) -> list[Control]:
    """One for each value. The judgements must already allow for the paper's many tests."""
    # The exchanges get the same limit on p as the paper's own tests had, so that both counts compare.
    shown = [each.evidence.p for each in judgements if each.evidence and each.adjusted_p < ALPHA]
    highest_shown = max(shown, default=ALPHA / max(len(judgements), 1))
    peers: dict[Hashable, dict[str, Judgement]] = {}
    for row, judgement in zip(rows, judgements, strict=True):
        if judgement.rule:
            peers.setdefault(_place(row), {})[row.algorithm] = judgement
    controls = []
    for row, judgement in zip(rows, judgements, strict=True):
        passed = [
            _matches(judgement.rule(*other.sample), highest_shown)
            for algorithm, other in peers.get(_place(row), {}).items()
            if judgement.rule and algorithm != row.algorithm
        ]
        controls.append(Control(len(passed), sum(passed), judgement.verdict in MATCHES and any(passed)))
    return controls


def _place(row: Published) -> Hashable:
    return row.table, row.function, row.dimension, row.setting, row.statistic


def _matches(judgement: Judgement, highest_shown: float) -> bool:
    evidence = judgement.evidence
    if evidence and not evidence.is_trivial and not np.isnan(evidence.p):
        judgement = among_others(judgement, 0 if evidence.p <= highest_shown else 1)
    return judgement.verdict in MATCHES

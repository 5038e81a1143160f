"""What the paper says in words, each statement with a check on our runs."""

from qiealab.papers.zhang_wang_zhang_2014.claims import comparisons, parameters

CLAIMS = [*parameters.CLAIMS, *comparisons.CLAIMS]

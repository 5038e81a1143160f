"""What the paper says in words, each statement with a check on our runs."""

from qiealab.papers.han_kim_2004.claims import gates, starts, stop_rules
from qiealab.papers.paper import Claim

CLAIMS = [
    each for topic in (stop_rules, gates, starts) for each in vars(topic).values() if isinstance(each, Claim)
]

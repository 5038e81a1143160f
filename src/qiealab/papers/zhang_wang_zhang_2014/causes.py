"""The likeliest cause of a mismatch with a published value."""

from qiealab.papers.published import Published
from qiealab.papers.zhang_wang_zhang_2014.matching import OUR_SETTINGS


def cause(published: Published) -> str:
    if published.algorithm in OUR_SETTINGS:
        if (published.table, published.function) == ("5", "griewank"):
            return "Table 5's Griewank rows seem to come from far longer runs than the stated ones."
        return "The paper gives no settings for its rivals, so ours are conventional ones."
    if published.table == "2":
        return "Table 2 fits populations of 50 to 100, not the stated 20."
    return "Only readings that exploit where the optimum lies come near FCQIEA's values in Tables 4 and 5."

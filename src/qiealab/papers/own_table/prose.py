"""What a published table's titles, section rows and footnotes say of its values."""

import re
from dataclasses import dataclass, replace

from qiealab.errors import InputError
from qiealab.tabular.account import Account
from qiealab.tabular.grid import Row
from qiealab.tabular.headings import (
    Measure,
    dimensions_in,
    is_filler,
    is_sentence,
    measure_of,
    without_dimension,
)

_CATEGORY = (
    r"(uni|multi)-?modal|hybrid|composit|separable|continued|\w (functions|problems|benchmarks)\b|^group\b"
)
_MENTIONS = {"mean": r"\b(mean|means (and|of|over)|averages?d?|avg)\b", "median": r"\bmedians?\b"}
_DEVIATION = r"\b(std|sd|stdev|deviations?)\b"
_OTHER_SPREAD = (
    r"\b(iqr|interquartile|variances?|standard errors?|sem|mad|confidence)\b|\branks? .*(paren|brack)"
)
# What a title begins with, if the table holds something other than means of errors or values.
_OTHER_SUBJECT = (
    r"(table \S+ )?(the )?((mean|average|total|cpu|standard|number of|function) )*"
    r"(best|worst|minimum|maximum|lowest|success|deviations?|std|rank(ing)?s?|p-values?|(run)?times?|n?fes"
    r"|evaluations)\b"
)
_STYLE = r"bold|highlight|underlin|marked|starred|shaded|italic|gr[ae]y|colou?r|asterisk|indicate|denote"
_NO_SUBJECT = f"{_STYLE}|mean best|in (paren|brack)"
_SCALED = r"\(\s*[×x]\s*10|(multiplied|scaled|divided) by|in units of|normali[sz]ed|logarithms? of|log10"


def is_category(text: str) -> bool:
    """Whether it only heads a family of problems, as "Unimodal functions" does."""
    return (
        bool(re.search(_CATEGORY, text.casefold())) and len(text.split()) <= 4 and not re.search(r"\d", text)
    )


@dataclass(frozen=True)
class Context:
    """It holds for a value unless the value's own row or column says otherwise."""

    dimensions: tuple[int, ...] = ()
    statistic: Measure | None = None
    doubt: str = ""  # why a value without a statistic may not be a mean
    spread: str = ""  # what a cell's second number is
    section: str = ""  # a name that stands alone above some rows

    def after(self, row: Row, account: Account, is_section: bool) -> "Context":
        """With what this row of prose adds. The row is entered in the account."""
        text, dimensions = row.text.casefold(), tuple(dimensions_in(row.text))
        if re.search(_SCALED, text) and not re.search(_STYLE, text):
            raise account.grid.fault(
                row, "says that the values are scaled; give them unscaled, without this line"
            )
        if text.startswith(("*", "†", "‡")):  # it speaks only of the cells with this mark
            account.pass_over([row], "a footnote")
            return self
        rest = without_dimension(row.text)
        found, said = self, []
        if dimensions:
            found = replace(found, dimensions=dimensions)
            said.append(f"the dimension, {' or '.join(map(str, dimensions))}")
        mentioned = [name for name, pattern in _MENTIONS.items() if re.search(pattern, text)]
        measure = measure_of(rest)
        is_about_other = re.match(_OTHER_SUBJECT, text) and not re.search(_NO_SUBJECT, text)
        if not measure and (is_about_other or len(mentioned) > 1):
            found = replace(found, doubt=f"line {row.line} may mean that the values are no means")
        elif measure or mentioned:
            measure = measure or Measure(mentioned[0])
            found = replace(found, statistic=measure)
            said.append(f"the statistic, {measure.first}")
        elif not row.is_comment and _is_name(rest, is_section):
            found = replace(found, section=rest)
            said.append("a name for the rows below")
        if re.search(_DEVIATION, text):
            found = replace(found, spread="std")
        elif re.search(_OTHER_SPREAD, text):
            found = replace(found, spread="what a title names")
            said.append("what a cell's second number is")
        if said:
            account.use([row], " and ".join(said))
        else:
            account.pass_over([row], "a title or note")
        return found

    def with_footnotes(self, below: "Context") -> "Context":
        """Completed by what stands below the table."""
        if self.dimensions and below.dimensions and self.dimensions != below.dimensions:
            raise InputError("has one dimension above it and another below; put each title above its rows")
        return Context(
            self.dimensions or below.dimensions,
            self.statistic or below.statistic,
            self.doubt or below.doubt,
            self.spread or below.spread,
            self.section,
        )


def _is_name(text: str, is_section: bool) -> bool:
    """Whether it may be the algorithm or problem of the rows below. Above the headings, only one word is."""
    if not text or is_sentence(text) or is_category(text) or is_filler(text):
        return False
    return is_section or (
        len(text.split()) == 1 and not re.match("cec|bbob|sheet|compar|summary", text, re.I)
    )

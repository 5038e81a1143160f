"""What the words in headings, labels and titles stand for. All readers share this vocabulary."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

_LABELS = {
    "algorithm": "(algorithm|algo?|method|optimi[sz]er|solver|approach|technique)s?( ?name)?",
    "problem": "((test|benchmark) )?(problem|function|func?|fcn|fn|prob|benchmark)s?( ?(name|id|no|number))?"
    "|f|fid",
    "dimension": "dimensions?|dimensionality|n? ?dims?|d|n ?vars?|dimensions? \\(?[dn]\\)?",
    "statistic": "statistics?|stats?|metrics?|measures?|criteri(on|a)|items?",
    "run": "(run|seed|trial|rep|repeat|repetition|replicate)( ?(id|no|number|index|#))?|random seed",
    "runs": "runs|(number of|no of|n) ?runs",
    "number": "no|nr|#|n°|id|idx|index|number|s/?l? ?no?|unnamed 0|row",
    "value": "values?",
    "setting": "setting",
    "table": "table",
    "note": "notes?|comments?|remarks?",
}
STATISTICS = {
    "mean": "(mean|average|avg|ave|aver)( ?best)?|μ",
    "std": "std|s ?d|st ?d|std? ?dev|std deviation|standard ?dev(iation)?|deviation|σ",
    "median": "median|med|50%",
    "best": "best",
    "worst": "worst",
    "min": "min|minimum",
    "max": "max|maximum",
    "sr": "sr|success|success ?rate",
    "sp": "sp|success performance",
}
_SPREAD = "another measure of spread"
# What tables print beside their results, and no reader needs.
_ASIDES = {
    "a rank": r"((mean|average|avg|ave|final|overall|total|friedman|sum of) )*rank(s|ing)?( sum)?|friedman",
    "a test": r"p|p[ -]?val(ue)?s?|[thz]([ -](test|value))?|test|sig|sign|significance|wilcoxon( test)?|win"
    r"|wins|ties|loss(es)?|better|worse|similar|winner|\(?[-+=≈~wtlbes]( ?[/|] ?[-+=≈~wtlbes]){2}\)?|[-+=≈]"
    r"|wins?/\w+/\w+",
    _SPREAD: r"var|variance|iqr|interquartile range|sem?|standard error|mad|(95% )?ci"
    r"|q[13]|25%|75%",
    "a cost": r"((mean|average|avg|cpu|wall|run|elapsed|max) ?)?(time|seconds|n?fes?|nfev|nit|evaluations"
    r"|evals|iterations|generations)( ?\(?(s|sec|ms)\)?)?|cpu|elapsed|duration|budget",
    "a fact about the problem": r"optimum|optimal( value)?|f ?(min|opt)|bias|(search )?range|bounds|domain"
    r"|type|class|category|group",
    "a figure on feasibility": r"fr|feasib(le|ility)( (rate|runs))?|(mean )?(constraint )?violation",
    "a total": r"total|sum|overall|count|score",
}
# Words that a statistic may carry, as in "mean error" or "best fitness value".
_FILLER = r"(?:final|errors?|values?|fitness|objective|results?|of|the|function)"
_STOP_WORDS = {"the", "of", "in", "on", "for", "and", "are", "is", "with", "over", "by", "at"}
_DIMENSION = re.compile(
    r"(?<![a-z0-9*×·])(?:d|dims?|dimensions?|dimensionality)(?: ?[=:] ?|[ _-]?)(\d{1,5})"
    r"(?![.,]?\d|[a-z])((?:(?:, ?| ?/ ?|,? and | )\d{1,4}\b(?! ?[a-z]))*)"
    r"|(?<![a-z0-9.,=*×·])(?<![=*×·] )((?:\d{1,3}-?(?:, ?|/|,? and ))*)(?!\d000)(\d{1,4})"
    r"[ -]?(?:d|dims?|dimensions?|dimensional)(?![a-z0-9]| ?[=:])"
)


class Measure(NamedTuple):
    """What a cell's numbers are. Each is a key of STATISTICS, or says in words what else it is."""

    first: str
    second: str = ""  # blank if the heading does not say
    is_percent: bool = False


def words(text: str) -> str:
    """The text as the vocabulary spells it."""
    text = re.sub("[−–—‐]", "-", unicodedata.normalize("NFKC", text[:300]).casefold())
    return " ".join(re.sub(r"[._*:†‡]", " ", text).split())


@lru_cache(maxsize=4096)
def label_of(heading: str) -> str | None:
    """Which kind of label a column with this heading holds, such as "algorithm" or "dimension"."""
    return None if aside_of(heading) else _kind(words(heading), _LABELS)


@lru_cache(maxsize=4096)
def aside_of(heading: str) -> str | None:
    """What it is, in words, if the heading names something that is known to be no result."""
    if re.fullmatch(r"f ?\^?[*∗]|f\(x\^?[*∗]\)", heading, re.I):
        return "a fact about the problem"
    return _kind(words(heading), _ASIDES)


@lru_cache(maxsize=4096)
def measure_of(heading: str) -> Measure | None:
    """For headings such as "Mean", "Mean error ± Std Dev", "Median (IQR)", "SR (%)" and "Rank"."""
    aside = aside_of(heading)
    if aside:
        return Measure(aside)
    text, percents = re.subn(r" ?[(\[]%[)\]]$| %$", "", words(heading))
    pair = [part for part in re.split(r" ?(?:±|\+ ?/? ?-|[()\[\]/]) ?", text) if part]
    if len(pair) == 1 and not _statistic(text):
        pair = pair[0].rsplit(" ", 1)
        aside = _kind(pair[-1], _ASIDES)
        if _statistic(pair[0]) and aside not in (None, _SPREAD):  # "Std time" is a statistic of the times
            return Measure(str(aside))
    kinds = [_statistic(part) or _kind(part, _ASIDES) or "" for part in pair if not is_filler(part)]
    if not 1 <= len(kinds) <= 2 or not all(kinds):
        return None
    return Measure(kinds[0], "".join(kinds[1:]), bool(percents))


def is_filler(heading: str) -> bool:
    """Whether it only says that these are results, as "Error" and "Fitness value" do."""
    return bool(re.fullmatch(f"({_FILLER} ?)+", words(heading)))


def dimensions_in(text: str) -> list[int]:
    """The dimensions that a title or label names, as in "D = 30", "30-D" or "10 and 30 dimensions"."""
    found = _DIMENSION.findall(_dimension_spelling(text))
    return list(dict.fromkeys(int(each) for match in found for each in re.findall(r"\d+", " ".join(match))))


def without_dimension(text: str) -> str:
    """What is left of a label such as "Sphere (30-D)"."""
    match = _DIMENSION.search(_dimension_spelling(text))
    if not match:
        return text
    return re.sub(r"[(\[] ?[)\]]", "", text[: match.start()] + text[match.end() :]).strip(" ,;:_-")


def is_dimension(text: str) -> bool:
    """Whether the text names a dimension and nothing else."""
    return bool(text) and not without_dimension(text)


def is_title(text: str) -> bool:
    """Whether the text begins as captions and footnotes do."""
    return bool(re.match(r"(table|tab\.) ?[\dIVXA-Z]|(notes?|source|remarks?) ?[:.]|[*†‡]+ ?\w", text, re.I))


def is_sentence(text: str) -> bool:
    """Whether the text is prose, and so no name or heading."""
    if label_of(text) or measure_of(text):
        return False
    spoken = text.casefold().split()
    return is_title(text) or (len(spoken) > 2 and not _STOP_WORDS.isdisjoint(spoken))


def _dimension_spelling(text: str) -> str:
    """Of the same length as the text, so that places in it carry over."""
    return re.sub(r"\s", " ", re.sub("[−–‐]", "-", text[:1000].lower()))


def _statistic(text: str) -> str | None:
    return _kind(re.sub(rf"^(?:{_FILLER} )+|(?: ?{_FILLER})+$", "", text), STATISTICS)


def _kind(text: str, vocabulary: Mapping[str, str]) -> str | None:
    return next((kind for kind, pattern in vocabulary.items() if re.fullmatch(pattern, text)), None)

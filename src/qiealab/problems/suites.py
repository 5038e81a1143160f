"""Names that stand for several problems in a study file."""

from qiealab.problems.registry import MODULES

_WITHDRAWN = "cec2017_f2"

SUITES = {
    **{
        suite: [name for name in MODULES if name.startswith(f"{suite}_f") and name != _WITHDRAWN]
        for suite in ("cec2013", "cec2017", "cec2022", "bbob", "pbo")
    },
    **{
        suite: [name for name, module in MODULES.items() if module.endswith(f".{suite}")]
        for suite in ("cec2011", "cec2006", "designs")
    },
    "yao": list(MODULES)[: list(MODULES).index("penalized_2") + 1],
}

"""Modules under the paths that earlier releases gave them, so that programs which import those still run."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Modules that kept their name: (former folder, present folder, names).
_INTO_FOLDERS = [
    ("algorithms", "algorithms.real_coded", "amplitudes chains rcqiea rqea rqea_migration rqea_options"),
    ("algorithms", "algorithms.baselines", "bee_colony breeding cmaes crga differential ga pso"),
    ("algorithms", "algorithms.baselines", "evolutionary_programming random_search"),
    ("algorithms", "algorithms.shared", "box_frame population sparse_draws"),
    ("algorithms.binary", "algorithms.binary.parts", "attractors convergence gate observation qbits"),
    ("algorithms.binary", "algorithms.binary.fast_classic", "differing ladder plane_qbits scheduled_qbits"),
    ("algorithms.binary", "algorithms.shared", "coding on_strings"),
    ("papers.han_kim_2004", "papers.han_kim_2004.figures", "diagrams timelines"),
    ("papers.han_kim_2004", "papers.han_kim_2004.tables", "settings"),
    ("papers.wright_jordanov", "papers.wright_jordanov.figures", "population qbits"),
    ("papers.wright_jordanov", "papers.wright_jordanov.tables", "comparisons fit overhead readings"),
    ("papers.zhang_wang_zhang_2014", "papers.zhang_wang_zhang_2014.claims", "parameters"),
    ("problems", "problems.cec", "cec2011 cec2013 cec2017 fractals"),
    ("study", "study.file", "layers schema validation yaml_file"),
    ("study", "study.identity", "code_hash"),
    ("study", "study.planning", "audit cells components costs expansion jobs"),
    ("study", "study.runs", "iohprofiler results task worker"),
    ("study.identity", "usercode", "inputs tracking"),
    ("study.runs", "usercode", "time_limit trial"),
]
_OTHERS = {
    "algorithms.call_sizes": "usercode.call_sizes",
    "algorithms.custom": "usercode.algorithm",
    "loading": "api.loading",
    "minimization": "api.minimization",
    "moved": "compat.moved",
    "papers.han_kim_2004.claims.evidence": "papers.contests",
    "papers.wright_jordanov.claims.evidence": "papers.contests",
    "papers.wright_jordanov.steps": "compat.step_kinds",
    "papers.zhang_rong_2007.distances": "papers.zhang_rong_2007.tables",
    "papers.zhang_wang_zhang_2014.measures": "papers.zhang_wang_zhang_2014.matching",
    "pipeline.own_code": "usercode.trial_findings",
    "pipeline.own_kinds": "usercode.kinds",
    "pipeline.report": "report.build",
    "pipeline.report_conclusion": "report.conclusion",
    "pipeline.report_verdicts": "report.verdicts",
    "problems.cec2013.fractals": "problems.cec.fractals",
    "problems.cec2017.suite_2022": "problems.cec.cec2022",
    "problems.cec_bases": "problems.cec.bases",
    "problems.custom": "usercode.problem",
    "problems.knapsack_bound": "problems.knapsack.bound",
    "problems.knapsack_file": "problems.knapsack.table",
    "problems.knapsack_formats": "problems.knapsack.formats",
    "problems.knapsack_repair": "problems.knapsack.repair",
    "problems.knapsack_sums": "problems.knapsack.sums",
    "render.report": "report.model",
    "render.report_highlights": "report.highlights",
    "render.report_settings": "report.settings",
    "study.archive": "study.runs.stored",
    "study.default_outputs": "study.outputs.defaults",
    "study.output_checks": "study.outputs.checks",
    "study.planning.import_clashes": "usercode.clashes",
    "study.runs.untracked": "compat.untracked",
    "tabular.rows": "tabular.sources",
    "userimports": "usercode.importing",
}
MOVED = {f"qiealab.{former}": f"qiealab.{present}" for former, present in _OTHERS.items()}
for _former, _present, _names in _INTO_FOLDERS:
    MOVED |= {f"qiealab.{_former}.{name}": f"qiealab.{_present}.{name}" for name in _names.split()}


def present_name(module: str) -> str:
    """Also for a module inside a package that has moved."""
    parts = module.split(".")
    for length in range(len(parts), 1, -1):
        head = ".".join(parts[:length])
        if head in MOVED:
            return ".".join([MOVED[head], *parts[length:]])
    return module


class _FormerPaths:
    """An import hook. Both names give the same module object, so nothing is defined twice."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return None if present_name(name) == name else ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(present_name(module.__name__))


def keep_former_paths() -> None:
    """From now on, importing a former path gives the present module."""
    sys.meta_path.insert(0, _FormerPaths())

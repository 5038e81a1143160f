"""The paper's tables. Released study files name two of them from here."""

from qiealab.papers.han_kim_2004.tables.results import real_functions, stopped_runs

__all__ = ["real_functions", "stopped_runs"]

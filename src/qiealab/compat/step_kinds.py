"""A table and a figure that released study files name from one module."""

from qiealab.papers.wright_jordanov.figures.steps import step_sweeps
from qiealab.papers.wright_jordanov.tables.steps import best_steps

__all__ = ["best_steps", "step_sweeps"]

"""Quantum-inspired evolutionary algorithms, their benchmarks, and the means to test published results."""

from qiealab.api.loading import load
from qiealab.api.minimization import minimize
from qiealab.api.running import problem_from, run
from qiealab.compat.moved import keep_former_paths
from qiealab.errors import InputError
from qiealab.problems.problem import Problem
from qiealab.problems.registry import get_problem

__version__ = "0.2.0"
__all__ = ["InputError", "Problem", "get_problem", "load", "minimize", "problem_from", "run"]

keep_former_paths()

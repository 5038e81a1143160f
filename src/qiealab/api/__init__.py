"""The Python interface, which `qiealab` itself exports."""

from qiealab.api.running import (
    algorithm_and_options,
    as_results,
    checked_seeds,
    problem_from,
    run,
    whole_number,
)

# Release 0.2 had these in a module of this name.
__all__ = ["algorithm_and_options", "as_results", "checked_seeds", "problem_from", "run", "whole_number"]

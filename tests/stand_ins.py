"""Results for a study's cells that come from a function, not from stored runs."""

from functools import cache
from types import SimpleNamespace

import numpy as np

from qiealab.study.runs.results import Results


def results_from(study, outcome_of):
    results = Results(study)
    results.stored = SimpleNamespace(outcome=cache(outcome_of), thinned=lambda cell: np.zeros(1, bool))
    return results


def records_of(columns):
    fields = [(name, data.dtype, data.shape[1:]) for name, data in columns.items()]
    records = np.empty(len(columns["best"]), fields)
    for name, data in columns.items():
        records[name] = data
    return records

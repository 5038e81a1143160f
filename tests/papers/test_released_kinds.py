"""Every table and figure that a released study file names by its module is still there."""

from importlib import import_module

import pytest

RELEASED = {
    "han_kim_2004.diagrams": "h_epsilon_gate starting_spaces trap",
    "han_kim_2004.settings": "real_functions two_phases",
    "han_kim_2004.tables": "real_functions stopped_runs",
    "han_kim_2004.timelines": "entropy gates stop_measures two_phases",
    "wright_jordanov.comparisons": "beside_published comparison",
    "wright_jordanov.fit": "fit_table",
    "wright_jordanov.overhead": "overhead",
    "wright_jordanov.population": "population_sizes",
    "wright_jordanov.qbits": "diversity_by_function probabilities random_walks rotations",
    "wright_jordanov.readings": "readings success_performances",
    "wright_jordanov.steps": "best_steps step_sweeps",
    "zhang_rong_2007.distances": "implied_distances",
    "zhang_rong_2007.tables": "best_values readings",
    "zhang_wang_zhang_2014.figures": "mutation step_ratios steps ten_runs",
    "zhang_wang_zhang_2014.tables": "table_2 table_3 table_4 table_5",
}


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_kind_keeps_its_path(module):
    assert set(RELEASED[module].split()) <= set(dir(import_module(f"qiealab.papers.{module}")))

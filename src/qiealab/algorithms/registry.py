"""Algorithms by name. A module is imported only when one of its algorithms is asked for."""

import sys
from importlib import import_module
from typing import Any

from qiealab.engine.algorithm import Algorithm
from qiealab.errors import known_name

# Each module holds its algorithms in a dictionary called ALGORITHMS. A name here gets every test in
# tests/algorithms/test_contract.py.
_NAMES_BY_MODULE = {
    "binary.classic": ["classic", "hsb"],
    "real_coded.rcqiea": ["rcqiea", "srqea"],
    "binary.qea": ["qea", "qea_h_epsilon", "tpqea"],
    "baselines.evolutionary_programming": ["cep", "fep"],
    "real_coded.rqea": ["rqea"],
    "baselines.crga": ["crga"],
    "binary.cqiea": ["cqiea"],
    "real_coded.chains": ["dcqiea", "tcqiea", "fcqiea"],
    "binary.vqea": ["vqea"],
    "binary.qiga2": ["qiga2"],
    "real_coded.qpso": ["qpso"],
    "real_coded.qiea_r": ["qiea_r"],
    "real_coded.qmde": ["qmde"],
    "baselines.probability_models": ["cga", "pbil", "umda"],
    "baselines.one_plus_one": ["one_plus_one"],
    "baselines.annealing": ["annealing"],
    "baselines.tabu": ["tabu"],
    "baselines.ga": ["ga"],
    "baselines.pso": ["pso"],
    "baselines.spso2011": ["spso2011"],
    "baselines.bee_colony": ["abc"],
    "baselines.differential.de": ["de", "jde"],
    "baselines.differential.jade": ["jade"],
    "baselines.differential.lshade": ["lshade"],
    "baselines.differential.jso": ["jso"],
    "baselines.differential.l_srtde": ["l_srtde"],
    "baselines.covariance.ipop": ["ipop_cmaes"],
    "baselines.cmaes": ["cmaes"],
    "baselines.random_search": ["random_search"],
}
MODULES = {
    name: f"qiealab.algorithms.{module}" for module, names in _NAMES_BY_MODULE.items() for name in names
}


def get_algorithm(name: str) -> Algorithm[Any]:
    name = known_name(name, MODULES, "algorithm")
    sys.audit("qiealab.built_in", "algorithm", name)  # for runs of users' code that calls it
    return import_module(MODULES[name]).ALGORITHMS[name]

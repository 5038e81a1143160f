"""Every claim of every paper, on made-up runs under which it is true and on others under which it is false.

A case is `world(cell, true)`. It gives a cell's typical error, or a dictionary with any of the keys that
`outcome_of` reads.
"""

from functools import cache

import numpy as np
import pytest

from qiealab.engine.execute import Outcome
from qiealab.papers.findings import Status
from qiealab.papers.han_kim_2004 import matching, theory
from qiealab.papers.paper import get_paper
from qiealab.study.study import load_studies
from stand_ins import records_of, results_from

TIME = np.linspace(0, 1, 201)[1:]
BINARY = ("classic", "hsb")


@cache
def study_of(paper):
    return load_studies(paper, "paper")[0]


def outcome_of(cell, given):
    given = given if isinstance(given, dict) else {"error": given}
    spread, thresholds = np.linspace(-1, 1, len(cell.seeds)), np.array(cell.thresholds)
    noise, sign = 1 + given.get("spread", 0.05) * spread, -1 if cell.maximize else 1
    errors, optimum = given.get("error", 1) * noise, cell.optimum or 0
    columns = dict.fromkeys(["evaluations", "invalid", "objective_seconds"], noise) | {
        "seconds": 2 * noise,
        "stop_reason": np.full(len(noise), "stop rule"),
        "generations": given.get("generations", 100) * (1 + spread / 20),
        "best": optimum + sign * errors,
        "trace": optimum + sign * np.outer(noise, given.get("curve", given.get("error", 1) + 0 * TIME)),
        "hits": (errors[:, None] <= thresholds) * (given.get("hit", 1000) * noise).astype(int)[:, None],
        "x": np.full((len(noise), 2), given.get("x", 0.0)),
    }
    for name in cell.task.settings.record:
        course = np.asarray(given.get(name, 1 + 0 * TIME))
        columns[f"measure:{name}"] = np.multiply.outer(1 + spread / 1e4, course)
    return Outcome(records_of(columns), TIME * cell.task.settings.budget, thresholds, np.arange(len(TIME)))


def leads(*winners, best=0.1):
    """These algorithms have the lower errors if the claim is true, and the higher if it is false."""
    return lambda cell, true: (best if true else 1e9) if cell.algorithm in winners else 10


def level(value):
    return value + 0 * TIME


def crossing(winner, time):
    def world(cell, true):
        return {
            "curve": np.where((time if true else 0.8) > TIME, 3, 1) if cell.algorithm == winner else level(2)
        }

    return world


def settling(lower_first):
    def world(cell, true):
        times = np.repeat([0.8, 0.2] if true == lower_first else [0.2, 0.8], 12)
        return {"probabilities": np.where(TIME[:, None] < times, 0.5, 0.0)}

    return world


def valley(option, best, elsewhere):
    def world(cell, true):
        lowest = (best(cell) if callable(best) else best) if true else elsewhere
        return 0.01 + abs(np.log((cell.swept[option] + 1e-3) / lowest))

    return world


def hsb_or_srqea_steps(cell, true):
    odd = int(cell.task.problem.removeprefix("cec2013_f")) % 2
    return cell.swept["step"] ** (-1 if true and (odd or cell.algorithm == "hsb") else 1)


def erratic(cell, true):
    return {"error": 1e6, "spread": 1 if true else 0.05}


def figure_6(cell, true):
    favoured = true == (cell.algorithm in BINARY)
    return 1 if favoured or cell.optimum < 0 else 10


def qgaxm(cell, true):
    return 0 if true == (cell.task.problem in ("rastrigin", "griewank")) else 1e12


WRIGHT_JORDANOV = {
    "HSB beats Classic": leads("hsb"),
    "SRQEA beats RCQIEA on": leads("srqea"),
    "beat both binary ones": leads("rcqiea", "srqea"),
    "A binary algorithm is the best": leads(*BINARY),
    "SRQEA solves every": leads("srqea", best=0),
    "RCQIEA solves Step": leads("rcqiea", best=0),
    "SRQEA finds the lowest minimum": leads("srqea"),
    "RCQIEA's scaled minima": leads("rcqiea"),
    "reaches an error threshold sooner": lambda c, true: {
        "error": 0,
        "hit": 500 + 999 * (true != (c.algorithm == "srqea")),
    },
    "three of the four real-world": leads("rcqiea", "srqea"),
    "binary algorithms lead on the real-world": figure_6,
    "the binary algorithms end with lower errors": leads(*BINARY),
    "dwarf its minima": erratic,
    "Most minima of the real-coded": leads("rcqiea", "srqea", best=0.05),
    "Classic is ahead of HSB early": leads("classic"),
    "HSB usually overtakes": crossing("hsb", 0.2),
    "HSB usually stops": lambda cell, true: {"curve": 2 - np.minimum(TIME, 0.5 if true else 1)},
    "mostly leads by 30%": crossing("srqea", 0.25),
    "still improving": lambda cell, true: {"curve": 2 - np.minimum(TIME, 1 if true else 0.9)},
    "In Classic, the less significant": settling(lower_first=True),
    "In HSB, the more significant": settling(lower_first=False),
    "many full turns": lambda cell, true: {"rotation": level(700 if true else 600)},
    "peaks lower": lambda cell, true: {"diversity": level(1 + (true != (cell.algorithm == "hsb")))},
    "soon lose their diversity": lambda cell, true: {"diversity": 1 - TIME * (0.95 if true else 0.85)},
    "lose diversity faster": lambda c, true: {
        "diversity": level(0.8 if true and c.problem[-1] in "35" else 1)
    },
    "as low as FEP's": leads("srqea", best=0),
    "as low as MADE's": leads("srqea", best=0),
    "Differential evolution generally": lambda cell, true: float(true == (cell.algorithm == "srqea")),
    "HRCQEA": leads("srqea", best=0),
    "SPSO-2011's": leads("srqea", best=0),
    "Against QGAXM": qgaxm,
    "five Lennard-Jones atoms": leads("srqea", best=0),
    "On FM sound": leads("srqea"),
    "Small populations": lambda cell, true: cell.swept["population"] ** (1 if true else -1),
    "Large populations": lambda cell, true: cell.swept["population"] ** (-1 if true else 1),
    "HSB tends to do best": hsb_or_srqea_steps,
    "The best step for SRQEA": hsb_or_srqea_steps,
    "SRQEA gains on the GA": None,
    "radar problem": None,
    "add far more time": None,
}


def printed_generations(cell, true):
    printed = [row.value for row in matching.published_for(cell).where(statistic="generations")] or [100]
    return {"generations": printed[0] if true else 1e7 / printed[0]}


def favoured(is_favoured, key="error", low=1, high=10):
    """These cells have the low figure and the others the high one, or else the reverse."""
    return lambda cell, true: {"error": 5, key: low if true == is_favoured(cell) else high}


def has(**options):
    return lambda cell: options.items() <= (cell.task.options | {"name": cell.algorithm}).items()


def entropy(cell, true):
    epsilon = cell.task.options["epsilon"] or 0.5
    return {"entropy": level(theory.entropy_limit(cell.dimension, epsilon) * (1.01 if true else 1.03))}


def steady_convergence(cell, true):
    smooth, rough = 0.1 + TIME / 2, 0.1 + TIME / 2 + 0.05 * (np.arange(len(TIME)) % 2)
    return {"mean_convergence": smooth if true else rough, "best_probability": rough if true else smooth}


def final_convergence(cell, true):
    return {
        "mean_convergence": level(1 - 2 * cell.task.options.get("epsilon", 0) - (0.004 if true else 0.006))
    }


HAN_KIM = {
    "Profit hardly improves": lambda cell, true: 100 - (not true) * 10 * cell.task.options["gamma"],
    "2.5 times as long": printed_generations,
    "more steadily than Prob(b)": steady_convergence,
    "entropy settles": entropy,
    "gives the best results": favoured(has(epsilon=0.01)),
    "takes the most generations": favoured(has(epsilon=0.01), "generations", 200, 100),
    "Too large an ε": favoured(has(epsilon=0)),
    "rotation gate does better": leads("qea"),
    "escapes local optima": leads("qea_h_epsilon"),
    "Hε gate beats CEP": leads("qea_h_epsilon"),
    "FEP beats CEP": leads("fep"),
    "last variable misses": lambda cell, true: {"x": 0.8 if true else 0.95},
    "Only QEA with the Hε gate": leads("qea_h_epsilon", best=0.001),
    "None of the four": lambda cell, true: 0.001 if cell.algorithm == "fep" and not true else 1,
    "population's mean worse": favoured(has(name="qea"), "mean_value", level(1), level(2)),
    "Mean convergence ends": final_convergence,
    "6.7 and 11.8 times": printed_generations,
    "gives the highest profit": favoured(has(p0=0.01)),
    "spreads profits least": favoured(has(p0=0.01), "spread", 0.01, 0.5),
    "avoids all twenty traps": favoured(has(name="tpqea"), low=0, high=15),
    "stops sooner": favoured(has(name="tpqea"), "generations"),
    "1.8, 2.9 and 4.0": printed_generations,
    "reaches a higher profit": leads("tpqea"),
    "more robust": favoured(has(name="tpqea"), "spread", 0.01, 0.5),
    "ahead of QEA in profit": favoured(has(name="tpqea"), "attractor_best", level(2), level(1)),
}
ZHANG_RONG = {"RQEA": leads("rqea", best=0.001)}


def more_chains(cell, true):
    chains = {"dcqiea": 2, "tcqiea": 3, "fcqiea": 4}.get(cell.algorithm, 1)
    return float(chains) ** (-1 if true else 1)


def solved(cell, true):
    return 1e-4 if true else 1


ZHANG_WANG_ZHANG = {
    "Steps from 0.005π": lambda c, true: (0.01 + abs(np.log(c.swept["step"] / 0.02))) ** (1 if true else -1),
    "The best K = L": valley("step_ratio", lambda cell: (0.015 / cell.swept["step"]) ** 0.5, 0.1),
    "Mutation helps": valley("mutation", 0.2, 1e-3),
    "best mutation probability": valley("mutation", 0.05, 0.5),
    "chains": more_chains,
    "Turning towards the best": leads("fcqiea"),
    "FCQIEA beats": leads("fcqiea"),
    "On 5-D Ackley": solved,
    "almost always solves": solved,
    "All four algorithms solve": solved,
    "FCQIEA solves Rosenbrock": solved,
    "GA, PSO and ABC": lambda cell, true: solved(cell, not true),
    "takes the longest": None,
    "with probability 1": None,
}
WORLDS = {
    "wright_jordanov": WRIGHT_JORDANOV,
    "han_kim_2004": HAN_KIM,
    "zhang_rong_2007": ZHANG_RONG,
    "zhang_wang_zhang_2014": ZHANG_WANG_ZHANG,
}
CLAIMS = [
    pytest.param(paper, claim, id=claim.statement[:60])
    for paper in WORLDS
    for claim in get_paper(paper).claims
]


@pytest.mark.parametrize(("paper", "claim"), CLAIMS)
def test_a_claim_follows_the_results(paper, claim):
    (world,) = (world for words, world in WORLDS[paper].items() if words in claim.statement)

    def status(true):
        results = results_from(
            study_of(paper), lambda cell: outcome_of(cell, world(cell, true) if world else 1)
        )
        return claim.check(results.where(experiment=list(claim.experiments), **claim.where)).status

    # None marks a claim that no run can decide.
    assert (status(True), status(False)) == (
        (Status.HOLDS, Status.FAILS) if world else (Status.NOT_JUDGED,) * 2
    )

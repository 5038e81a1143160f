"""Users' algorithms and problems on bit strings."""

import itertools

import numpy as np
import pytest

import qiealab
from projects import finished, planned, write
from qiealab import InputError


@pytest.mark.parametrize("vectorized", [False, True])
def test_an_objective_gets_integers_and_minimize_returns_them(vectorized):
    wanted = np.arange(20) % 2

    def mistakes(x):
        assert x.dtype.kind == "i"
        return np.abs(x - wanted).sum(-1)  # booleans would not subtract

    result = qiealab.minimize(
        mistakes, binary=True, dimension=20, vectorized=vectorized, max_evaluations=3000, seed=0
    )
    assert (result.fun, result.x.tolist(), result.x.dtype.kind) == (0, wanted.tolist(), "i")


@pytest.mark.parametrize(
    "repair", [lambda x: x * (x.cumsum() <= 3), lambda x, rng: x.put(rng.permutation(x.nonzero()[0])[3:], 0)]
)
@pytest.mark.parametrize("algorithm", ["ga", "qea", "classic", "random_search"])
def test_only_repaired_strings_are_scored_and_stored(algorithm, repair):
    problem = qiealab.problem_from(np.sum, dimension=12, binary=True, maximize=True, repair=repair)
    (result,) = qiealab.run(algorithm, problem, 0, 200)
    assert result.fun == result.x.sum() == 3


def test_a_users_algorithm_sees_the_repaired_strings_and_keeps_its_own():
    problem, seen = qiealab.get_problem("knapsack", 30), []

    def all_items(objective, bounds, max_evaluations, rng):
        asked = np.ones((4, len(bounds)), int)
        seen.extend([objective(asked), objective.repaired, asked, objective.binary])

    qiealab.run(all_items, problem, 0, 10)
    costs, repaired, asked, is_binary = seen
    assert is_binary and asked.all() and not repaired.all(1).any()
    assert costs == pytest.approx(-problem(repaired))


def test_a_string_with_other_values_is_refused():
    with pytest.raises(InputError, match=r"strings of 0 and 1, but x\[1\] = 0.5"):
        qiealab.run(lambda objective, *rest: objective([1, 0.5]), qiealab.get_problem("onemax", 2), 0, 5)
    problem = qiealab.problem_from(np.sum, dimension=3, binary=True, repair=lambda x: x + 2)
    with pytest.raises(InputError, match="must return 3 values of 0 or 1"):
        qiealab.run("ga", problem, 0, 5)


@pytest.mark.parametrize(("entry", "said"), [
    ("", "'bounds' is required, or 'binary: true'"),
    (", binary: true, bounds: [0, 1]", "'binary' is for a problem on bit strings, which takes no 'bounds'"),
    (", binary: true, repair: mend", "unknown function 'mend'"),
    (", binary: true", "DE cannot search bit strings"),
])  # fmt: skip
def test_a_faulty_entry_is_named(entry, said):
    write("own.py", "def ones(x): return x.sum()")
    with pytest.raises(InputError, match=said):
        planned(
            f'{{algorithms: de, problems: {{name: "own.py:ones"{entry}}}, dimensions: 4, evaluations: 99}}'
        )


def test_a_function_keeps_its_own_options_of_the_same_names():
    write("own.py", "def cost(x, binary, repair, on_error): return binary + repair + len(on_error)")
    entry = '{name: "own.py:cost", bounds: [0, 1], binary: 10, repair: 20, on_error: worst}'
    results = finished(f"{{algorithms: de, problems: {entry}, dimensions: 2, evaluations: 30, runs: 1}}")
    assert results.runs["best"].tolist() == [35]


def test_the_ga_beats_random_search_and_does_not_depend_on_other_seeds():
    problem = qiealab.get_problem("onemax", 60)
    together = qiealab.run("ga", problem, range(3), 3000)
    assert (
        min(result.fun for result in together) >= 58 > qiealab.run("random_search", problem, 0, 3000)[0].fun
    )
    assert np.array_equal(qiealab.run("ga", problem, 2, 3000)[0].trace, together[2].trace)


@pytest.mark.parametrize("instance", [1, 2, 51])
@pytest.mark.parametrize("number", range(1, 26))
def test_a_pbo_optimum_is_the_best_of_all_strings_or_unknown(number, instance):
    pytest.importorskip("ioh")
    size = {20: 9, 21: 9, 23: 16 if instance == 1 else 9}.get(number, 10)
    problem = qiealab.get_problem(f"pbo_f{number}", size, instance=instance)
    best = problem(np.array(list(itertools.product([0, 1], repeat=size)))).max()
    unknown = number in (18, 25) or (number in (22, 23) and instance > 1)
    assert problem.optimum == (None if unknown else pytest.approx(best))


def test_pbo_starts_with_onemax_and_leading_ones():
    pytest.importorskip("ioh")
    assert [qiealab.get_problem(f"pbo_f{number}", 5)([1, 1, 0, 1, 1]) for number in (1, 2, 3)] == [4, 2, 12]
    with pytest.raises(InputError, match="square number"):
        qiealab.get_problem("pbo_f23", 10)

"""What tuning and running seeds side by side gain, and what memory a job needs. About four minutes.

`OPENBLAS_NUM_THREADS=1 python benchmarks/engine_speed.py [PYTHON]`

PYTHON is the interpreter of an environment with version 0.1, to compare a long run with.
"""

import statistics
import sys
from collections.abc import Callable

from textbook_classic import run_textbook
from timing import cpu_seconds, measured_process

import qiealab

SEEDS, BUDGET, EARLY = 51, 300_000, 75_000
SPHERE = qiealab.get_problem("sphere", 30)


def rate(algorithm: str, seeds: int = SEEDS, budget: int = BUDGET, **options: str) -> float:
    return seeds * budget / cpu_seconds(lambda: qiealab.run(algorithm, SPHERE, range(seeds), budget, options))


def textbook_rate() -> float:
    return EARLY / cpu_seconds(lambda: run_textbook(SPHERE, 0, EARLY))


def compare(name: str, ours: Callable[[], float], yardstick: Callable[[], float]) -> None:
    """The yardstick is timed before and after, so that a machine's drift mostly cancels."""
    before, own, after = yardstick(), ours(), yardstick()
    other = statistics.mean([before, after])
    print(f"  {name}: {own:,.0f} / {other:,.0f} = {own / other:.1f}")


def speed() -> None:
    rate("classic", 1, 100)  # imports
    print("30-D Sphere, evaluations per CPU second")
    # The two yardsticks make one run at a time, so one of their seeds shows the rate of all 51.
    compare("classic / textbook loop", lambda: rate("classic"), textbook_rate)
    compare("the same, first 75,000 evaluations", lambda: rate("classic", budget=EARLY), textbook_rate)
    compare("srqea, 51 seeds / one at a time", lambda: rate("srqea"), lambda: rate("srqea", 1))


def long_run(older_python: str, seeds: int = 4) -> None:
    script = "import qiealab as q; q.run('classic', q.get_problem('cec2013_f12', 100), range({}), None, {})"
    ours, _ = measured_process([sys.executable, "-c", script.format(seeds, {})])
    older, _ = measured_process([older_python, "-c", script.format(seeds, {"rotate": "differing"})])
    print(f"Whole runs on the 100-D f12, CPU seconds: {older:.1f} in 0.1 / {ours:.1f} = {older / ours:.1f}")


def memory() -> None:
    print("Peak memory of 51 seeds on the 100-D CEC-2013 f12")
    for algorithm in ("classic", "srqea"):
        for budget in (3_000, 30_000):
            problem = "qiealab.get_problem('cec2013_f12', 100)"
            script = f"import qiealab; qiealab.run('{algorithm}', {problem}, range({SEEDS}), {budget})"
            _, megabytes = measured_process([sys.executable, "-c", script])
            print(f"  {algorithm}, {budget:,} evaluations: {megabytes:.0f} MB")


if __name__ == "__main__":
    memory()  # first, because a child's peak starts from its parent's size
    speed()
    for python in sys.argv[1:]:
        long_run(python)

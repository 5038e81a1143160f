"""Whether any seed of CMA-ES lags behind the others on the plain Sphere. About half a minute.

`OPENBLAS_NUM_THREADS=1 python benchmarks/cmaes_lag.py [SEEDS]`

Every seed gets a short run, by whose end it should have left the level of random search. The slowest five
then get a long one, beside the five in the middle.
"""

import sys

import numpy as np

import qiealab

BUDGETS = {10: (300, 3000), 30: (1000, 10_000), 100: (2500, 30_000)}


def main(seeds: str = "500") -> None:
    print("| D | Short run: median, worst | Long run: median of the middle five, worst of the slowest five |")
    for dimension, (short, long) in BUDGETS.items():
        problem = qiealab.get_problem("sphere", dimension)
        early = np.array([run.fun for run in qiealab.run("ipop_cmaes", problem, range(int(seeds)), short)])
        order = early.argsort().tolist()
        middle, slowest = (
            [run.fun for run in qiealab.run("ipop_cmaes", problem, chosen, long)]
            for chosen in (order[len(order) // 2 - 2 :][:5], order[-5:])
        )
        figures = np.median(early), early.max(), np.median(middle), max(slowest)
        print("| {} | {:.3g}, {:.3g} | {:.3g}, {:.3g} |".format(dimension, *figures), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

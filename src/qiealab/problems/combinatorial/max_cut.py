"""Max-Cut: each bit puts a vertex on one side, and the weight of the edges between the sides is maximised."""

import math
from typing import Annotated, Literal

import numpy as np

from qiealab.arrays import Array
from qiealab.errors import InputError
from qiealab.options import Option
from qiealab.problems.combinatorial import instances
from qiealab.problems.combinatorial.exact import fingerprint_of, in_ticks
from qiealab.problems.combinatorial.files.graphs import read_graph
from qiealab.problems.combinatorial.files.terms import Repeated
from qiealab.problems.combinatorial.quadratic import Quadratic, random_pairs
from qiealab.problems.problem import Problem, box

_DEGREE = 10.0


def max_cut(
    dimension: int,
    *,
    instance: instances.InstanceFile = None,
    entry: instances.Entry = None,
    decimal: instances.Decimal = None,
    repeated: Repeated = "refuse",
    instance_seed: instances.InstanceSeed = 1,
    graph: Annotated[
        Literal["random", "torus"], Option("generated edges: drawn evenly, or a grid that wraps round")
    ] = "random",
    degree: Annotated[
        float, Option("edges at a vertex of a random graph, on average", above=0, at_most=1e4)
    ] = _DEGREE,
    weights: Annotated[Literal["unit", "signed"], Option("generated weights: all 1, or ±1")] = "unit",
    optimum: instances.Optimum = None,
) -> Problem:
    """The problem, on the graph of a file or on a generated one."""
    if instance is None:
        generator = instances.instance_generator("max_cut", dimension, instance_seed)
        if graph == "random":
            ones, others = random_pairs(generator, dimension, round(dimension * degree / 2))
        elif degree == _DEGREE:
            ones, others = _torus(dimension)
        else:
            raise InputError("option 'degree' is for random graphs; a torus has four edges at each vertex")
        amounts = generator.choice([1.0] if weights == "unit" else [-1.0, 1.0], len(ones))
    else:
        edges = read_graph(instance, entry=entry, decimal=decimal, repeated=repeated)
        instances.check_size(instance, edges.size, dimension)
        ones, others, amounts = edges.rows, edges.columns, edges.values
    # An edge adds w · (x + y − 2xy).
    ticks, ticks_per_unit = in_ticks(amounts)
    vertices = np.arange(dimension)
    at_vertex = np.bincount(ones, ticks, dimension) + np.bincount(others, ticks, dimension)
    terms = np.append(-2 * ticks, at_vertex.astype(np.int64))
    return Problem(
        Quadratic(dimension, np.append(ones, vertices), np.append(others, vertices), terms, ticks_per_unit),
        *box(0, 1, dimension),
        optimum=optimum,
        maximize=True,
        binary=True,
        fingerprint=fingerprint_of(ones, others, amounts),
    )


def _torus(size: int) -> tuple[Array, Array]:
    """The ends of the edges of the squarest grid with so many vertices."""
    heights = [height for height in range(3, math.isqrt(size) + 1) if size % height == 0]
    if not heights:
        raise InputError(f"a torus needs a dimension that is a product of two numbers from 3 up, not {size}")
    grid = np.arange(size).reshape(heights[-1], -1)
    return np.append(grid, grid), np.append(np.roll(grid, -1, 0), np.roll(grid, -1, 1))


PROBLEMS = {
    "max_cut": instances.family_with_files(
        "Max-Cut",
        max_cut,
        read_graph,
        for_files=("entry", "decimal", "repeated"),
        for_generated=("instance_seed", "graph", "degree", "weights"),
    )
}

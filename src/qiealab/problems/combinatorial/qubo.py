"""Quadratic unconstrained binary optimisation. Generated instances are like OR-Library's bqp files."""

from typing import Annotated

import numpy as np

from qiealab.options import Option
from qiealab.problems.combinatorial import instances
from qiealab.problems.combinatorial.exact import fingerprint_of, in_ticks
from qiealab.problems.combinatorial.files.qubos import Format, read_qubo
from qiealab.problems.combinatorial.files.terms import Repeated
from qiealab.problems.combinatorial.quadratic import Quadratic, random_pairs
from qiealab.problems.problem import Problem, box


def qubo(
    dimension: int,
    *,
    instance: instances.InstanceFile = None,
    entry: instances.Entry = None,
    format: Annotated[
        Format, Option("of the instance file; auto asks where the file does not tell")
    ] = "auto",
    maximize: Annotated[
        bool | None, Option("the sense, which a qbsolv file needs; generated instances are maximised")
    ] = None,
    decimal: instances.Decimal = None,
    repeated: Repeated = "refuse",
    instance_seed: instances.InstanceSeed = 1,
    density: Annotated[float, Option("share of a generated matrix that is drawn", above=0, at_most=1)] = 0.1,
    optimum: instances.Optimum = None,
) -> Problem:
    """The problem, with the matrix of a file or with a generated one."""
    if instance is None:
        generator = instances.instance_generator("qubo", dimension, instance_seed)
        count = max(round(density * dimension * (dimension + 1) / 2), 1)
        rows, beyond = random_pairs(generator, dimension + 1, count)
        columns = beyond - 1  # so that the diagonal is drawn too
        values = (generator.integers(-100, 101, count) * np.where(rows == columns, 1, 2)).astype(float)
        maximize = maximize is not False
    else:
        terms = read_qubo(
            instance, entry=entry, format=format, maximize=maximize, decimal=decimal, repeated=repeated
        )
        instances.check_size(instance, terms.size, dimension)
        rows, columns, values, maximize = terms.rows, terms.columns, terms.values, terms.maximize
    return Problem(
        Quadratic(dimension, rows, columns, *in_ticks(values)),
        *box(0, 1, dimension),
        optimum=optimum,
        maximize=maximize,
        binary=True,
        fingerprint=fingerprint_of(rows, columns, values, maximize),
    )


PROBLEMS = {
    "qubo": instances.family_with_files(
        "QUBO",
        qubo,
        read_qubo,
        for_files=("entry", "format", "decimal", "repeated"),
        for_generated=("instance_seed", "density"),
    )
}

"""The likeliest cause of a mismatch with a published value."""

from qiealab.papers.published import Published


def cause(published: Published) -> str:
    if published.algorithm == "crga":
        return "CRGA's selection and crossover are inferred from this table, and no reading gives all of it."
    return "The paper only sketches RQEA's migration, and no reading of it gives the whole table."

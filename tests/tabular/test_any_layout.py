"""A random table, written in a random layout, gives its own values or a refusal, and never other values."""

import csv
import io
import itertools
import random
from pathlib import Path

import openpyxl
import pytest

from qiealab.errors import InputError
from qiealab.papers.own_table.reading import read_published
from qiealab.tabular.grid import Hints

AXES = {
    "dimension": [10, 30],
    "problem": ["Sphere", "F7", "Schwefel 2.22", "Levy and Montalvo", "f12"],
    "algorithm": ["DE", "L-SHADE", "My PSO", "jSO", "DE/best/1"],
    "statistic": ["mean", "std", "best"],
}
HEADINGS = {
    "dimension": ["D", "Dim", "Dimensions"],
    "problem": ["Function", "Problem", "Func."],
    "algorithm": ["Algorithm", "Method"],
    "statistic": ["Metric", "Item", ""],
}
STATISTICS = {"mean": ["Mean", "Avg.", "Mean error"], "std": ["Std", "SD", "Std Dev"], "best": ["Best"]}
TITLES = ["Table 3: Results of 51 runs", "Comparison with other methods, best in bold", "# from page 12"]


def random_values(rng, form):
    """By (dimension, problem, algorithm, statistic). Whole numbers and three decimals invite confusion."""
    chosen = {axis: rng.sample(names, rng.randint(1, min(3, len(names)))) for axis, names in AXES.items()}
    if form == "pdf":  # where nothing could tell a name of two words from two names
        chosen["algorithm"] = [name.replace(" ", "-") for name in chosen["algorithm"]]
    chosen["statistic"] = AXES["statistic"][: rng.randint(1, 3)]
    make = rng.choice([lambda: rng.randint(1, 2000), lambda: rng.randint(1001, 9999) / 1000, None, None])
    make = make or (lambda: float(f"{rng.randint(100, 999)}e{rng.randint(-9, 3)}"))
    return chosen, {key: make() for key in itertools.product(*chosen.values())}


def random_notation(rng, form):
    style = rng.choice(["plain", "grouped", "power", "exponent"])
    is_continental = form in (";", "\t", "pdf") and rng.random() < 0.4

    def written(value):
        mantissa, exponent = f"{value:.3e}".split("e")
        times = (
            rf"${mantissa}\times10^{{{int(exponent)}}}$"
            if form == "latex"
            else f"{mantissa}×10^{int(exponent)}"
        )
        text = {"plain": repr(value), "grouped": f"{value:,}", "power": times, "exponent": f"{value:.3E}"}[
            style
        ]
        return text.translate(str.maketrans(".,", ",.")) if is_continental else text

    return written


def merged(labels, rng):
    """Blank each label that repeats with all those outside it, as merged cells are saved."""
    where = rng.choice(["all", "first", "first", "middle"])
    shown = [list(each) for each in labels]
    for level in range(len(labels[0]) - 1 if where != "all" else 0):
        for _, group in itertools.groupby(
            range(len(labels)), lambda at, level=level: labels[at][: level + 1]
        ):
            places = list(group)
            for at in places:
                if at != places[0 if where == "first" else len(places) // 2]:
                    shown[at][level] = ""
    return shown


def random_grid(rng, chosen, values, written):
    axes = [axis for axis in AXES if axis != "dimension" or rng.random() < 0.6 or len(chosen[axis]) > 1]
    has_pairs = chosen["statistic"] == ["mean", "std"] and rng.random() < 0.6
    if has_pairs:
        axes.remove("statistic")
    down = [axis for axis in axes if axis == "problem" or rng.random() < 0.4]
    across = [axis for axis in axes if axis not in down]
    spelling = {name: rng.choice(each) for name, each in STATISTICS.items()}
    spelling |= {size: rng.choice(["D={}", "{}-D"]).format(size) for size in AXES["dimension"]}
    pair = rng.choice(["{} ± {}", "{}±{} +", "{} ({})"])

    def cell(place):
        key = [place.get(axis, names[0]) for axis, names in chosen.items()]
        if has_pairs:
            return pair.format(*(written(values[(*key[:3], each)]) for each in ("mean", "std")))
        return written(values[tuple(key)])

    rows, columns = (list(itertools.product(*(chosen[axis] for axis in side))) for side in (down, across))
    tops = merged([[spelling.get(name, name) for name in column] or ["Value"] for column in columns], rng)
    lefts = merged([[spelling.get(name, name) for name in row] for row in rows], rng)
    grid = [[""] * len(down) + list(level) for level in zip(*tops, strict=True)]
    rng.choice(grid)[: len(down)] = [rng.choice(HEADINGS[axis]) for axis in down]
    headings = len(grid)
    for row, left in zip(rows, lefts, strict=True):
        grid.append(left + [cell(dict(zip(down + across, row + column, strict=True))) for column in columns])
    if rng.random() < 0.3:
        extra = (
            [""] * (headings - 1) + [rng.choice(["Rank", "p-value"])] + [str(rng.randint(1, 3)) for _ in rows]
        )
        grid = [[*row, last] for row, last in zip(grid, extra, strict=True)]
    if rng.random() < 0.3:
        grid.append(["Average rank"] + [""] * (len(down) - 1) + ["2"] * (len(grid[0]) - len(down)))
    if rng.random() < 0.15:  # a cell is lost
        row = rng.choice(grid[headings:])
        del row[rng.randrange(len(down), len(row))]
    return grid, "dimension" in axes


def save(grid, form, title, file):
    if form == "workbook":
        book = openpyxl.Workbook()
        for row in [[title], *grid]:
            book.active.append(row)
        book.save(file)
        return
    if form == "latex":
        lines = [r"\begin{tabular}{ll}", *(" & ".join(row) + r" \\ \hline" for row in grid), r"\end{tabular}"]
    elif form == "markdown":
        lines = ["| " + " | ".join(f"**{cell}**" if cell else "" for cell in row) + " |" for row in grid]
    elif form == "pdf":
        lines = [" ".join(filter(None, row)) for row in grid]
    elif form == "aligned":
        lines = ["".join(cell.ljust(32) for cell in row).rstrip() for row in grid]
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=form).writerows(grid)
        lines = text.getvalue().splitlines()
    file.write_text("\n".join([title, *lines]), encoding="utf-8")


def outcome(form, seed):
    """Whether the layout was read. Fails if it gave a value that the table does not hold, or lost one."""
    rng = random.Random(f"{form} {seed}")
    chosen, values = random_values(rng, form)
    grid, has_dimension = random_grid(rng, chosen, values, random_notation(rng, form))
    is_whole = len({len(row) for row in grid}) == 1
    if not is_whole and form in ("workbook", "aligned"):  # there a lost cell is a blank, and so another table
        return None
    save(grid, form, rng.choice(["", *TITLES]), Path("table"))
    try:
        entries = read_published(Path("table"), Hints())[0]
    except InputError:
        return False if is_whole else None
    found = {
        (each.dimension, each.problem, each.algorithm, each.statistic): float(each.value) for each in entries
    }
    wanted = {(key[0] if has_dimension else None, *key[1:]): value for key, value in values.items()}
    assert found.items() <= wanted.items(), seed
    assert len(found) >= len(wanted) - (0 if is_whole else 2), seed
    return True


@pytest.mark.parametrize("form", [",", ";", "\t", "markdown", "latex", "aligned", "pdf", "workbook"])
def test_the_same_values_or_a_refusal(form):
    outcomes = [outcome(form, seed) for seed in range(15 if form == "workbook" else 60)]
    # Refusing everything would pass too. Single spaces lose the most.
    assert outcomes.count(True) > (0.3 if form == "pdf" else 3) * outcomes.count(False)

"""best_points.csv: the point at which each run found its best value."""

import csv
from pathlib import Path

import numpy as np

from qiealab.render.text import spreadsheet_text
from qiealab.study.planning.cells import labels_of
from qiealab.study.runs.results import Results
from qiealab.textfiles import replacing


def write_best_points(results: Results, path: Path) -> None:
    """Cell by cell, since a large study's points would not fit in a data frame of the widest dimension."""
    labels, widest = labels_of(results.cells), max(cell.dimension for cell in results.cells)
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        columns = ["seed", "thinned", *results.final_columns(results.cells[0])]
        writer.writerow([*labels[0], *columns, *(f"x{at + 1}" for at in range(widest))])
        for cell, own in zip(results.cells, labels, strict=True):
            records, front = results.outcome(cell).records, list(map(spreadsheet_text, own.values()))
            finals = (column.tolist() for column in results.final_columns(cell).values())
            rows = zip(cell.seeds, results.stored.thinned(cell), *finals, strict=True)
            for row, point in zip(rows, records["x"], strict=True):
                known = point.tolist() if np.isfinite(point).all() else []
                writer.writerow([*front, *row, *known, *[""] * (widest - len(known))])

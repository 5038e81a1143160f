"""The leaderboard, on algorithms whose order is beyond doubt."""

import pytest

from projects import finished
from qiealab.render.tables.leaderboard import leaderboard

GRID = "problems: [sphere, schwefel_2_22], dimensions: 4, runs: 6, evaluations: 700"
SHIFTED = "options: {problem.shift: scattered}"


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table_of(algorithms):
    return leaderboard(finished(f"{{algorithms: [{algorithms}], {GRID}, {SHIFTED}}}"))


def test_places_and_records_are_each_rows_own():
    table = table_of("random_search, qpso, ipop_cmaes")
    rows = {
        name: [entry.text for entry in line] for (name,), line in zip(table.rows, table.entries, strict=True)
    }
    assert list(rows.items()) == [
        ("IPOP-CMA-ES", ["1", "no", "1.00", "–"]),
        ("QPSO", ["2", "yes", "2.00", "0 / 0 / 2"]),
        ("Random search", ["3", "no", "3.00", "0 / 0 / 2"]),
    ]
    assert table.notes[0] == (
        "The best QIEA is QPSO, in place 2 of 3. "
        "Against IPOP-CMA-ES, the best of the others, it wins 0, ties 0 and loses 2."
    )


def test_a_leading_qiea_is_set_against_the_best_of_the_others():
    assert table_of("random_search, qpso").notes[0] == (
        "The best QIEA is QPSO, in place 1 of 2. "
        "Against Random search, the best of the others, it wins 2, ties 0 and loses 0."
    )


def test_without_a_qiea_there_is_no_such_sentence():
    assert not any("QIEA" in note for note in table_of("random_search, de").notes)

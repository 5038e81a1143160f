"""The note on unequal budgets says how much of a table it is about."""

import pytest

from projects import write
from qiealab.pipeline.plan import Plan
from qiealab.render.budgets import unequal_budget_note


@pytest.mark.parametrize(
    ("on_sphere", "on_step", "note"),
    [
        (500, 500, ""),
        (500, 900, "The budgets are unequal in 1 of 2 cases. Evaluations in those: 500 for DE; 900 for PSO."),
        (700, 900, "The budgets are unequal. Evaluations: 500 for DE; 700 to 900 for PSO."),
    ],
)
def test_the_note_counts_the_cases_unless_all_are_unequal(project, on_sphere, on_step, note):
    write("study.yaml", f"""
        dimensions: 2
        runs: 2
        experiments:
          both:
            cases:
              - {{algorithms: de, problems: [sphere, step], evaluations: 500}}
              - {{algorithms: pso, problems: sphere, evaluations: {on_sphere}}}
              - {{algorithms: pso, problems: step, evaluations: {on_step}}}
    """)  # fmt: skip
    (study,) = Plan({"studies": "study.yaml"}).studies.values()
    assert unequal_budget_note(study.cells) == note

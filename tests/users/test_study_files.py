"""Study files and config.yaml as people type them, and what is refused before any job."""

import codecs
import unicodedata
from pathlib import Path

import pytest

from projects import planned, write
from qiealab import InputError
from qiealab.pipeline.config import check_config_file, read_config, read_config_file
from qiealab.pipeline.plan import Plan

LINES = {
    "algorithms": "[{name: de, label: Évolution, options: {population: 20}}]",
    "problems": "[{name: sphere, bounds: [-5, 5]}]",
    "dimensions": "[10]",
    "runs": "3",
    "evaluations": "300000",
    "stop_at_error": "0.00000001",
}


def text_with(**changes):
    return "".join(f"{key}: {value}\n" for key, value in (LINES | changes).items() if value is not None)


def meaning(study):
    return [(cell.algorithm, cell.problem, cell.task.key, cell.seeds) for cell in study.cells]


@pytest.mark.parametrize(
    "changes",
    [
        *({"evaluations": text} for text in ("3e5", "3E+5", "3.0e5", "300_000", "'3e5'", "0300000")),
        *({"stop_at_error": text} for text in ("1e-8", "1.E-08", "'1e-8'", "1e−8")),
        {"evaluations": None, "Evaluations per dimension": "3e4"},
        {"evaluations": None, "evaluations-per-dimension": "30_000"},
        {"dimensions": "10"},
        {"problems": "{NAME: Sphere, Bounds: [−5, 5.0]}"},
        {"problems": "{name: sphere, options: {bounds: [-5e0, +5]}}"},
        {"algorithms": "{name: DE, label: Évolution, Population: 2e1}"},
        {"algorithms": "{name: de, label: Évolution}", "options": "{population: 20}"},
        {"runs": "\N{NO-BREAK SPACE}3 # a comment"},
        {"tables": "", "options": ""},
    ],
    ids=str,
)
def test_other_spellings_mean_the_same(changes):
    assert meaning(planned(text_with(**changes))) == meaning(planned(text_with()))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(encoding, newline):
    Path("saved.yaml").write_bytes(text_with().replace("\n", newline).encode(encoding))
    assert meaning(planned(name="saved.yaml")) == meaning(planned(text_with()))


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_study_is_named_after_its_file(form):
    name = unicodedata.normalize(form, "mes études/été (v2).yaml")
    assert planned(text_with(), name).name == "été _v2_"


def test_a_label_keeps_its_spelling():
    study = planned(text_with(algorithms="[{name: de, label: 1e3}, {name: ga, label: null}]"))
    assert [cell.algorithm for cell in study.cells] == ["1e3", "null"]


WIDE = "{from: 4, to: 1003, step: 1}"
REFUSALS = [
    ({"runs": None, "rnus": 3}, "unknown key 'rnus'; did you mean 'runs'?"),
    ({"algorithms": "[de, srqae]"}, "algorithms[2]: unknown algorithm 'srqae'; did you mean 'srqea'?"),
    ({"problems": "rastrign"}, "problems[1]: unknown problem 'rastrign'; did you mean 'rastrigin'?"),
    ({"problems": "sphere, ackley"}, "a list needs brackets: [sphere, ackley]"),
    ({"algorithms": "{name: de, options: {populaton: 9}}"}, "did you mean 'population'?"),
    ({"algorithms": "{name: de, lable: x}"}, "algorithms[1]: unknown key 'lable'; did you mean 'label'?"),
    ({"algorithms": "[de: {population: 9}]"}, "write it as {name: de, options: {...}}"),
    ({"algorithms": "[mine.py: go]"}, "write 'mine.py:go' without a space"),
    ({"algorithms": "mine.py"}, "as 'file.py:function'"),
    ({"options": "{populaton: 9}"}, "options: unknown option 'populaton'; did you mean 'population'?"),
    ({"sweep": "{problem.shfit: [usual]}"}, "did you mean 'problem.shift'?"),
    ({"problems": "{name: sphere, shift: scatered}"}, "option 'shift': unknown value 'scatered'; did you"),
    ({"problems": "{name: sphere, dimension: 5}"}, "did you mean 'dimensions'?"),
    ({"record": "best_valeu"}, "record: unknown measure 'best_valeu'; did you mean 'best_value'?"),
    ({"scales": "{quik: {runs: 1}}"}, "scales.quik: unknown scale 'quik'; did you mean 'quick'?"),
    ({"tables": "{t: sumary}"}, "tables.t: unknown kind of table 'sumary'; did you mean 'summary'?"),
    ({"tables": "{t: {kind: summary, digit: 2}}"}, "did you mean 'digits'?"),
    ({"tables": "{t: {kind: summary, value: eror}}"}, "option 'value': unknown column 'eror'; did you mean"),
    ({"tables": "{t: {kind: summary, where: {problem: spere}}}"}, "did you mean 'sphere'?"),
    ({"tables": "{t: {kind: significance, reference: Evolution}}"}, "did you mean 'Évolution'?"),
    ({"tables": "{t: {kind: success, thresholds: 0.3}}"}, "tables.t: the threshold 0.3 is not timed"),
    ({"tables": "{../t: summary}"}, "'../t' names a file"),
    ({"figures": "{f: sweep}"}, "figures.f: needs an experiment with a sweep"),
    ({"figures": "{f: {kind: measure, name: best_value}}"}, "unknown recorded measure 'best_value'"),
    ({"figures": "{f: {kind: surface, problems: akley}}"}, "did you mean 'ackley'?"),
    (
        {"figures": "{f: runtime_ecdf}", "problems": "{name: sphere, bounds: [1, 2]}", "stop_at_error": None},
        "known optimum",
    ),
    ({"runs": "3\nruns: 4"}, "line 5: the key 'runs' appears twice"),
    ({"Runs": 4}, "the key 'runs' appears twice"),
    ({"algorithms": "{name: de, population: 9, options: {Population: 8}}"}, "'population' is given twice"),
    ({"algorithms": "[de, DE]"}, "'de' on 'sphere' at dimension 10 appears twice"),
    ({"algorithms": "[{name: de, label: A}, {name: ga, label: A}]"}, "appears twice"),
    ({"algorithms": "[srqea, {name: de, label: SRQEA}]"}, "appears twice"),
    ({"problems": "[sphere, {name: ackley, label: sphere}]"}, "appears twice"),
    ({"problems": "{name: sphere, bounds: [5, -5]}"}, "problems[1]: sphere: bounds [5, -5] are reversed"),
    ({"problems": "{name: sphere, bounds: [0, .inf]}"}, "bounds must be finite"),
    ({"problems": "{name: sphere, bounds: [-inf, 1e999]}"}, "bounds must be finite"),
    ({"problems": "cec2013_f1", "dimensions": 7}, "problems[1]: cec2013_f1: "),
    ({"problems": "onemax"}, "Évolution on onemax: DE cannot search bit strings"),
    ({"evaluations": 0}, "evaluations: should be greater than 0, not 0"),
    ({"evaluations": "-3e5"}, "evaluations: should be greater than 0"),
    ({"evaluations": "2.5"}, "evaluations: should be a valid integer"),
    ({"evaluations": "30,000"}, "evaluations: should be one number, not '30,000'"),
    ({"evaluations": "30.000"}, "line 5: evaluations: '30.000' is ambiguous"),
    ({"evaluations": "true"}, "evaluations: should be a number"),
    ({"evaluations": None}, "a budget is required"),
    ({"evaluations_per_dimension": 5}, "not both"),
    ({"runs": ""}, "runs: has no value"),
    ({"algorithms": "[]"}, "algorithms: must not be empty"),
    ({"dimensions": None}, "needs 'dimensions'"),
    ({"name": "../up"}, "name: '../up' names a file"),
    ({"title": "Results: part 2"}, "line 7: mapping values are not allowed here; check the indentation"),
    ({"title": "%d"}, "put such text in quotes"),
    (
        {"options": "\n\tpopulation: 5"},
        "line 8: found character '\\t' that cannot start any token; use spaces",
    ),
    ({"dimensions": "1e9"}, "dimensions[1]: must be at most 10,000"),
    ({"runs": "1e9"}, "runs: must be at most 100,000"),
    ({"evaluations": "1e30"}, "evaluations: must be at most 1,000,000,000,000"),
    ({"algorithms": "{name: de, population: 1e9}"}, "option 'population': must be at most 100000"),
    ({"algorithms": "{name: de, population: 1e5}", "dimensions": "1e4"}, "would exceed 1 GiB"),
    (
        {"sweep": "{population: {from: 4, to: 1e12, step: 1}}"},
        "sweep.population: has more than 10,000 points",
    ),
    ({"sweep": f"{{population: {WIDE}, a: {WIDE}, b: {WIDE}}}"}, "multiply to more than 100,000"),
    ({"sweep": f"{{population: {WIDE}}}", "runs": "1e5"}, "more than 20,000,000 runs"),
]


@pytest.mark.parametrize(("changes", "message"), REFUSALS, ids=[str(changes) for changes, _ in REFUSALS])
def test_refusals_name_the_file_and_the_cause(changes, message):
    with pytest.raises(InputError) as refusal:
        planned(text_with(**changes))
    assert str(refusal.value).startswith("study.yaml")
    assert message in str(refusal.value)
    assert [path.name for path in Path().iterdir()] == ["study.yaml"]


def test_too_many_jobs_are_refused():
    write("study.yaml", text_with(runs="1e5", dimensions="[2, 3, 4, 5, 6, 7]"))
    with pytest.raises(InputError, match="more than 500,000 jobs"):
        assert Plan({"studies": "study.yaml", "seeds_per_job": 1}).jobs


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"# nothing\n", "is empty"),
        (b"- de\n", "should be a set of 'key: value' lines"),
        (text_with().encode("cp1252"), "line 1: is not Unicode text; save the file as UTF-8"),
        (b"runs: &a [*a]", "an alias contains itself"),
        (b"PK\x03\x04\x00\x00", "unacceptable character"),
    ],
)
def test_what_is_no_study_file(content, message):
    Path("study.yaml").write_bytes(content)
    with pytest.raises(InputError, match=f"^study.yaml.*{message}"):
        planned()


def test_a_missing_study_comes_with_the_nearest():
    write("study.yaml", text_with())
    with pytest.raises(InputError, match=r"did you mean 'study\.yaml'"):
        planned(name="stduy.yaml")
    with pytest.raises(InputError, match="did you mean 'audit'"):
        planned(name="audti")


def test_levels_override_from_the_outside_in():
    text = text_with(
        algorithms="de",
        options="{population: 8}",
        scales="{quick: {runs: 1}}",
        experiments="{a: {runs: 4, cases: [{label: x}, {label: y, generations: 2}]}, "
        "b: {scales: {quick: {skip: true}}}}",
    )

    def seen(scale):
        cells = planned(text, scale=scale).cells
        return [(c.experiment, c.setting, len(c.seeds), c.task.settings.budget) for c in cells]

    assert seen("paper") == [("a", "x", 4, 300_000), ("a", "y", 4, 24), ("b", "", 3, 300_000)]
    assert seen("quick") == [("a", "x", 1, 300_000), ("a", "y", 1, 24)]


def test_the_command_line_overrides_the_config_in_any_spelling():
    config = read_config(
        {
            "scale": "paper",
            "studies": "a.yaml",
            "seeds_per_job": "auto",
            "Scale": "QUICK",
            "seeds-per-job": "1e1",
        }
    )
    assert (config.scale, config.studies, config.seeds_per_job) == ("quick", ["a.yaml"], 10)


def test_a_config_may_come_from_notepad():
    Path("config.yaml").write_bytes(codecs.BOM_UTF8 + "Studies: été.yaml\r\n".encode())
    check_config_file()
    assert read_config_file() == {"studies": "été.yaml"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("studies: [a]\n".encode("utf-16"), "save it as UTF-8"),
        (b"scale: quick\nscale: paper\n", "line 2: the key 'scale' appears twice"),
        (b"scale: quick\nScale: paper\n", "the key 'scale' appears twice"),
        (b"studeis: [a]\n", "did you mean 'studies'"),
        (b"", "should be a set of 'key: value' lines"),
    ],
)
def test_a_config_that_snakemake_would_misread_is_refused(content, message):
    Path("config.yaml").write_bytes(content)
    with pytest.raises(InputError, match=f"^config.yaml.*{message}"):
        check_config_file()

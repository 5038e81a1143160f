"""Another release of Snakemake, and file systems whose locks do not reach other machines."""

from types import SimpleNamespace

import pytest

from qiealab.pipeline import lock
from qiealab.study.locations import WORKFLOW


def test_the_rules_go_on_without_snakemakes_internals():
    settings = SimpleNamespace(verbose=False, printshellcmds=False)
    dag = SimpleNamespace(needrun_jobs=list)
    workflow = SimpleNamespace(output_settings=settings, dag=dag, scheduler=object(), local_exec=True)
    names = {"workflow": workflow}
    for file in ("scheduler.smk", "messages.smk"):
        exec((WORKFLOW / "rules" / file).read_text().partition("onstart:")[0], names)
    names["drop_start_limit"]()
    names["show_progress"]()
    assert names["PROGRESS"] == []


def test_an_internal_that_the_rules_need_is_named_if_it_is_gone():
    names = {"workflow": SimpleNamespace(modifier=SimpleNamespace(modify_rulename=str))}
    with pytest.raises(SystemExit, match=r"Snakemake lacks workflow.modifier.modify_path.*pip install"):
        exec((WORKFLOW / "rules/common.smk").read_text(), names)


@pytest.mark.parametrize(
    ("options", "warns"), [("rw,nolock", True), ("localflock", True), ("local_lock=none", False)]
)
def test_a_mount_with_local_locks_gets_a_warning(options, warns, tmp_path, monkeypatch, capsys):
    mounts = tmp_path / "mounts"
    mounts.write_text(f"a / nfs nolock 0 0\nb {tmp_path.resolve()} nfs {options} 0 0\n")
    monkeypatch.setattr(lock, "_MOUNTS", mounts)
    monkeypatch.chdir(tmp_path)
    lock.wait_for_folder()
    assert ("start snakemake on one machine at a time" in capsys.readouterr().err) == warns

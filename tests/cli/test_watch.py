"""`build --watch`, stepped by hand, so that no test waits on a clock."""

import os
import shutil
from pathlib import Path

import pytest

from calcsheets.cli import watching
from tests.support.command import HEAD, ROOT, calc, examples, run, save, schedule

OUTPUT = Path("job.html")


@pytest.fixture
def settle():
    """Lets the watcher look a few times, and returns its status."""
    builds = watching.builds(Path("job.toml"), OUTPUT, None)
    return lambda: [next(builds) for _ in range(4)][-1]


def edit(name, old, new):
    """Within one tick of a coarse clock, a file of the same size would look unchanged."""
    path = Path(name)
    text, was = path.read_text("utf-8"), path.stat().st_mtime
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
    os.utime(path, (was + 2, was + 2))


def test_it_builds_on_each_save_and_survives_a_bad_edit(settle, capsys):
    save(calc())
    assert (settle(), settle()) == (0, 0)
    assert capsys.readouterr().err.count("Wrote") == 1
    good = OUTPUT.read_bytes()

    edit("job.toml", '"10 kN/m"', "13 kN/m")
    assert settle() == 2
    assert "job.toml:12: L1: " in capsys.readouterr().err
    assert OUTPUT.read_bytes() == good

    Path("job.toml").unlink()
    assert settle() == 2
    save(calc(load_down="13 kN/m"))
    assert settle() == 1
    assert "NOT OK" in OUTPUT.read_text("utf-8")


def test_it_watches_a_schedule_even_before_it_exists(settle):
    save(schedule("s.csv"))
    assert settle() == 2
    Path("s.csv").write_text("id,load_down\nL1,10 kN/m\n", "utf-8")
    assert settle() == 0
    edit("s.csv", "10", "13")
    assert settle() == 1


def test_it_loads_the_users_code_afresh(settle):
    for name in ("joist.py", "project.toml"):
        shutil.copy(ROOT / "examples/own-calculation" / name, name.replace("project", "job"))
    assert settle() == 0
    edit("joist.py", "L**2 / 8", "L**2 / ")
    assert settle() == 2
    edit("joist.py", "L**2 / ,", "L**2 * 8,")
    assert settle() == 1


def test_it_watches_the_firms_folder(settle):
    Path("firm").mkdir()
    Path("firm/firm.css").write_text("h1 { color: #123456 }", "utf-8")
    save(calc("S1", examples("site-class")), head=HEAD + 'templates = "firm"\n')
    assert settle() == 0
    edit("firm/firm.css", "#123456", "#654321")
    assert settle() == 0
    assert "#654321" in OUTPUT.read_text("utf-8")


def test_it_says_when_a_viewer_has_the_output_and_writes_once_it_is_free(settle, monkeypatch, capsys):
    def locked(source, target):
        raise PermissionError

    save(calc())
    with monkeypatch.context() as viewer:
        viewer.setattr(Path, "replace", locked)
        assert settle() == 2
        assert capsys.readouterr().err.count("may have it open. Close it there. It will be written as soon as") == 1
        edit("job.toml", "10 kN/m", "13 kN/m")
        assert settle() == 2
    assert settle() == 1
    assert "NOT OK" in OUTPUT.read_text("utf-8")
    assert len(list(Path().iterdir())) == 2


def test_ctrl_c_stops_it_with_the_last_status(monkeypatch):
    def interrupt(seconds):
        raise KeyboardInterrupt

    monkeypatch.setattr(watching.time, "sleep", interrupt)
    outcome = run("build", save(calc(load_down="13 kN/m")), "-o", OUTPUT, "--watch")
    assert (outcome.status, outcome.err.splitlines()[-1]) == (1, "Stopped watching.")

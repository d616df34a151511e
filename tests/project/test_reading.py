"""Project files as people type and save them."""

from pathlib import Path

import pytest

from tests.support.command import HEAD, calc, check, run

TEXT = HEAD.replace("Job", "Café – rear") + calc(density="2200 kg/m³")
WINDOWS = TEXT.replace("\n", "\r\n")
SAVED = {
    "UTF-8": WINDOWS.encode(),
    "UTF-8 with a mark": WINDOWS.encode("utf-8-sig"),
    "UTF-16 LE": ("\ufeff" + WINDOWS).encode("utf-16-le"),
    "UTF-16 BE": ("\ufeff" + WINDOWS).encode("utf-16-be"),
    "UTF-16 with no mark": WINDOWS.encode("utf-16-le"),
    "ANSI": WINDOWS.encode("cp1252"),
    "old Mac lines": TEXT.replace("\n", "\r").encode(),
    "no last newline": TEXT.strip().encode(),
    "joined files": TEXT.replace("[[calc]]", "\ufeff[[calc]]").encode("utf-8-sig"),
}


def capacity(outcome):
    return outcome.calcs["L1"]["results"]["capacity_down"]


WORKED_EXAMPLE = {"value": pytest.approx(12.44, abs=0.005), "unit": "kN/m"}


@pytest.mark.parametrize("how", SAVED)
def test_a_project_as_notepad_saves_it(how):
    Path("job.toml.txt").write_bytes(SAVED[how])
    outcome = run("check", "job.toml.txt", "--json")
    assert '"title": "Café – rear"' in outcome.out
    assert capacity(outcome) == WORKED_EXAMPLE


@pytest.mark.parametrize("how", SAVED)
def test_an_error_keeps_its_line_however_the_file_is_saved(how):
    Path("job.toml").write_bytes(SAVED[how].replace(b"w", b"v", 1))
    assert run("check", "job.toml").errors[0].startswith("job.toml:7: L1: vidth: ")


def test_mixed_encodings_are_refused_rather_than_guessed():
    Path("job.toml").write_bytes(TEXT.encode() + b"# \xe9\n")
    assert run("check", "job.toml").errors == ["job.toml: line 14 has bytes that are not UTF-8 text. Save it as UTF-8."]


@pytest.mark.parametrize(
    "changes",
    [
        {"width": "190mm", "bars": "1N16", "support": "Continuous"},
        {"type": " Lintel", "id": " L1 ", "bars": "n16", "support": " CONTINUOUS "},
        {"opening": "3 000 mm", "depth": "0,39 m", "block_strength": "15 N/mm2", "load_down": "10 KN/M"},
    ],
)
def test_values_as_people_type_them(changes):
    assert capacity(check(calc(**changes))) == WORKED_EXAMPLE


def test_a_folder_stands_for_its_project_file():
    Path("house").mkdir()
    Path("house/project.toml").write_text(TEXT, "utf-8")
    assert capacity(run("check", "house", "--json")) == WORKED_EXAMPLE


def test_the_common_keys_reach_the_sheet():
    check(calc(7, title="Garage door", remarks="See\ndrawing S2"))
    text = run("check", "job.toml", "--working").out
    assert text.startswith("7  Garage door\n")
    assert "Remarks: See drawing S2" in text

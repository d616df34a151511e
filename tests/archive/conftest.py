from types import SimpleNamespace

import pytest

from calcsheets.cli.app import main
from calcsheets.project.run import run_project
from calcsheets.render import pdf
from calcsheets.render.attachments import with_software

PROJECT = """\
[project]
title = "Garage"
job_number = "7316"

[[calc]]
id = "L1"
type = "lintel"
opening = "3.0 m"
width = "190 mm"
depth = "390 mm"
block_strength = "15 MPa"
bars = "1-N16"
support = "continuous"
load_down = "30 kN/m"
"""
_DRAWN = {}
_to_pdf = pdf.to_pdf


def _drawn_once(package):
    key = with_software(package).record.model_dump_json(), tuple(package.contents.items())
    if key not in _DRAWN:
        _DRAWN[key] = _to_pdf(package)
    return _DRAWN[key]


@pytest.fixture(autouse=True)
def _draw_each_record_once(monkeypatch):
    """Most tests verify an altered copy of one PDF, and would each draw the same record again."""
    monkeypatch.setattr(pdf, "to_pdf", _drawn_once)


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """Writes the project, with any replacements in its text and any further files, into a new folder."""

    def write(*replacements, files=None):
        folder, text = tmp_path_factory.mktemp("project"), PROJECT
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        for name, content in {"job.toml": text, **(files or {})}.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(content, encoding="utf-8")
        return folder / "job.toml"

    return write


@pytest.fixture(scope="session")
def issue(tmp_path_factory):
    """Writes a package as a PDF, as if the versions that are named had made it."""

    def write(package, **software):
        package = with_software(package)
        package.record.software.update(software)
        path = tmp_path_factory.mktemp("issued") / "job.pdf"
        path.write_bytes(_drawn_once(package))
        return path

    return write


@pytest.fixture(scope="session")
def issued(project, issue):
    """One lintel that is NOT OK: it is loaded with 30 kN/m, and can carry about 12."""
    return issue(run_project(project()))


@pytest.fixture
def command(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err, words=" ".join((out + err).split()))

    return run

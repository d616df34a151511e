import importlib
import re

import pytest

from calcsheets.project import limits
from tests.support.command import ROOT, run
from tests.support.oversized import CASES


@pytest.mark.parametrize("name", CASES)
def test_past_a_limit_the_project_is_refused(name, tmp_path):
    case = CASES[name]
    case.write()
    said = "\n".join(run(case.command, "job.toml").errors)
    for file in tmp_path.iterdir():  # Some are large.
        assert file.suffix != ".pdf"
        file.unlink()
    assert case.message in said
    assert len(said) < 100_000


def documented():
    rows = re.findall(r"\| ([\d ]*\d)( [kM]B| million)? \| `([\w.]+)` \|", (ROOT / "docs/limits.md").read_text("utf-8"))
    scales = {"": 1, " kB": 10**3, " MB": 10**6, " million": 10**6}
    return [(name, int(figure.replace(" ", "")) * scales[scale]) for figure, scale, name in rows]


def test_the_manual_gives_each_limit_as_it_is():
    stated = documented()
    for name, figure in stated:
        module, _, constant = name.rpartition(".")
        assert getattr(importlib.import_module(f"calcsheets.{module}"), constant) == figure, name
    ours = [name.rpartition(".")[2] for name, _ in stated if name.startswith("project.limits.")]
    assert sorted(ours) == sorted(filter(str.isupper, vars(limits)))

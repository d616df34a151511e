"""Running the command: in this process, which is quick, or in a fresh one where that is the point of a test."""

import contextlib
import io
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from calcsheets import standards
from calcsheets.cli import main
from calcsheets.project.validation import written

ROOT = Path(__file__).resolve().parents[2]
HEAD = '[project]\ntitle = "Job"\n'
LINTEL = {
    "type": "lintel",
    "opening": "3.0 m",
    "width": "190 mm",
    "depth": "390 mm",
    "block_strength": "15 MPa",
    "bars": "1-N16",
    "support": "continuous",
    "load_down": "10 kN/m",
}
"""The data sheet's worked example, which carries 12.44 kN/m."""


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def calcs(self):
        """Those of `check --json`, by id."""
        assert self.status in (0, 1), self.err
        return {calc["id"]: calc for calc in json.loads(self.out)["calcs"]}

    @property
    def errors(self):
        """The lines of a refusal, which prints no result and is no crash."""
        assert (self.status, self.out) == (2, ""), self.out
        assert "Traceback" not in self.err
        assert "a fault in" not in self.err, self.err
        return self.err.splitlines()


def run(*arguments):
    out, err, status = io.StringIO(), io.StringIO(), 0
    try:
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            main([str(argument) for argument in arguments])
    except SystemExit as end:
        status = end.code or 0
    return Outcome(status, out.getvalue(), err.getvalue())


def run_apart(*arguments, before="", **environment):
    """Run in a fresh process, after the Python code `before`."""
    code = f"{before}\nfrom calcsheets.cli import main\nmain()"
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    command = [sys.executable, "-c", code, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment, timeout=300, check=False)
    return Outcome(done.returncode, done.stdout, done.stderr)


def examples(name):
    """The inputs of a type's starter file."""
    fields = standards.built_in(name).model.model_fields
    return {"type": name} | {key: field.examples[0] for key, field in fields.items() if field.examples}


def calc(mark="L1", inputs=LINTEL, **changes):
    """A [[calc]] table. A change to None leaves that key out."""
    table = {"id": mark, **inputs, **changes}
    return "[[calc]]\n" + "".join(f"{key} = {written(value)}\n" for key, value in table.items() if value is not None)


def schedule(file, inputs=LINTEL, **changes):
    """A [[schedule]] table, whose defaults are the inputs."""
    return calc(None, inputs, file=file, **changes).replace("[[calc]]", "[[schedule]]")


def save(*tables, head=HEAD):
    """Write job.toml in the current folder."""
    path = Path("job.toml")
    path.write_text(head + "".join(tables), encoding="utf-8")
    return path


def check(*tables, head=HEAD):
    return run("check", save(*tables, head=head), "--json")

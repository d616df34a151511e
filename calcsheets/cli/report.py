"""The table that `check` and `build` print."""

import sys

import typer

from ..core.calculation import Calculation
from ..core.entries import Fact
from ..core.numbers import number_text, utilisation_text, with_unit
from ..project.sizing import CHOSEN
from ..project.summary import notes, verdict
from .console import columns, counted, on_terminal


def outcome_table(calculations: list[Calculation], *, results: bool = False) -> str:
    """A row for each calculation, with a line under it for each thing that needs attention."""
    head, *rows = columns([["ID", "Type", "Verdict", "Util.", "Governing check"], *map(_row, calculations)], right=(3,))
    lines = [head]
    for row, calculation in zip(rows, calculations, strict=True):
        failing = not calculation.passed and on_terminal(sys.stdout) and sys.platform != "win32"
        lines.append(typer.style(row, bold=True) if failing else row)
        lines += [f"    {line}" for line in _remarks(calculation, results)]
    return "\n".join([*lines, "", _tally(calculations)])


def _row(calculation: Calculation) -> list[str]:
    check = calculation.governing
    ratio = utilisation_text(check.utilisation, check.passed) if check and check.utilisation is not None else ""
    return [calculation.id, calculation.type, verdict(calculation), ratio, check.description if check else ""]


def _remarks(calculation: Calculation, results: bool) -> list[str]:
    facts = [entry for entry in calculation.entries if isinstance(entry, Fact)]
    lines = [f"{CHOSEN}: {fact.text}" for fact in facts if fact.description == CHOSEN]
    for check in calculation.checks:
        if not check.passed and (check.remedy or check is not calculation.governing):
            lines.append(f"NOT OK: {check.description}. {check.remedy}".strip())
    lines += [f"Warning: {text}" for text in notes(calculation, "warning")]
    if results or not calculation.checks:
        for name, result in calculation.results.items():
            value = result.value
            lines.append(f"{name} = {value if isinstance(value, str) else with_unit(number_text(value), result.unit)}")
    return lines


def _tally(calculations: list[Calculation]) -> str:
    verdicts = [verdict(calculation) for calculation in calculations]
    words = {"OK": "OK", "NOT OK": "NOT OK", "no checks": "with no checks"}
    parts = [f"{verdicts.count(word)} {said}" for word, said in words.items() if word in verdicts]
    return f"{counted(len(calculations), 'calculation')}: {', '.join(parts)}."

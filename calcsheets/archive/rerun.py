"""Runs a package's built-in calculations again from the inputs that it carries, and compares them with its record."""

import math
from dataclasses import fields, is_dataclass, replace
from itertools import zip_longest

from ..core.calculation import Calculation
from ..core.entries import Solved
from ..core.errors import CalcError
from ..core.numbers import with_unit
from ..core.record import Package, Record
from ..project.files import PROJECT_FILE
from ..project.run import Rerun, rerun_contents
from ..project.summary import verdict
from .bars import BASELINE, bars
from .diff import compare, project_changes
from .names import by_id, clipped, counted, entry_name, listed
from .report import Report
from .versions import same_version

_TOLERANCE = 1e-7  # A solver's last digits depend on the machine.
_MOST_PER_CALC = 4
_WAY = "(recorded → run again)"


def check_rerun(package: Package, report: Report) -> None:
    record = package.record
    if PROJECT_FILE not in package.contents:
        _not_run(record.calcs, "the PDF was not built from a project file", report)
        return
    try:
        rerun = rerun_contents(package.contents, record.calcs)
    except CalcError as error:
        report.failures.append(f"The inputs that it carries do not run in this version: {clipped(str(error), 600)}")
        return
    before = len(report.failures)
    fresh = by_id(rerun.package.record.calcs)
    report.failures += _package_faults(package, rerun)
    reworked = []
    for name, calc in by_id(record.calcs).items():
        if name not in fresh or _same(replace(calc, changed=[]), fresh[name]):
            continue
        if same_version(record) or _answers_differ(calc, fresh[name]):
            report.failures += [f"{name}: {fault}." for fault in _differences(calc, fresh[name])]
        else:
            reworked.append(name)
    if fresh and len(report.failures) == before:
        report.proved.append(
            f"The built-in calculations ({len(fresh)}), run again from the inputs that it carries, give the same "
            f"{'results and verdicts' if reworked else 'working, results and verdicts'}."
        )
    if reworked:
        report.gaps.append(f"The wording and method of {listed(reworked)}, which this version sets out differently.")
    others = [calc for name, calc in by_id(record.calcs).items() if name not in fresh and name in rerun.skipped]
    _not_run(others, "the method is not built in, and code is never run from a PDF", report)


def _not_run(calcs: list[Calculation], reason: str, report: Report) -> None:
    if not calcs:
        return
    report.gaps.append(
        f"The method of {listed(list(by_id(calcs)))}, which was not run again: {reason}. "
        "The arithmetic was recomputed, but check the inputs, formulas, table values and rules on the sheet."
    )
    if solved := [entry.name for calc in calcs for entry in calc.entries if isinstance(entry, Solved)]:
        report.gaps.append(f"{counted(len(solved), 'output')} of a solver there, taken as recorded: {listed(solved)}.")


def _package_faults(package: Package, rerun: Rerun) -> list[str]:
    """Differences outside any one calculation."""
    record, fresh = package.record, rerun.package.record
    recorded, run = by_id(record.calcs), by_id(fresh.calcs)
    faults = [
        f"The record's [project] is not the project file's: {line} {_WAY}." for line in project_changes(record, fresh)
    ]
    faults += [
        f"{name}: it is in the inputs, but not on the record."
        for name in (*run, *rerun.skipped)
        if name not in recorded
    ]
    faults += [
        f"{name}: it is on the record, but not in the inputs."
        for name in recorded
        if name not in run and name not in rerun.skipped
    ]
    if not faults and [name for name in recorded if name in run] != list(run):
        faults.append("The calculations are not in the order of the inputs.")
    return faults + _bar_faults(record, package.contents.get(BASELINE))


def _bar_faults(record: Record, baseline: bytes | None) -> list[str]:
    if not same_version(record):
        return []
    try:
        expected = bars(record, baseline) if baseline else [[] for _ in record.calcs]
    except CalcError:
        expected = [[] for _ in record.calcs]  # A supporting file of the user's may have that name.
    return [
        f"{name}: its revision bars are not those that the earlier issue gives."
        for (name, calc), changed in zip(by_id(record.calcs).items(), expected, strict=True)
        if calc.changed != changed
    ]


def _same(a: object, b: object) -> bool:
    if is_dataclass(a) and type(a) is type(b):
        return all(_same(getattr(a, f.name), getattr(b, f.name)) for f in fields(a) if f.name != "residual")
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(value, b[key]) for key, value in a.items())
    if isinstance(a, float | int) and isinstance(b, float | int):
        return math.isclose(a, b, rel_tol=_TOLERANCE, abs_tol=1e-12)
    return a == b


def _moved_values(recorded: Calculation, fresh: Calculation) -> list[str]:
    values = fresh.values
    return [
        f"{entry_name(old)} is recorded as {with_unit(old.printed, old.unit)}, but running it again gives "
        f"{with_unit(new.printed, new.unit)}" + (f" ({old.value!r}, not {new.value!r})" * (old.printed == new.printed))
        for name, old in recorded.values.items()
        if (new := values.get(name)) and not _same((old.value, old.unit), (new.value, new.unit))
    ]


def _answers_differ(recorded: Calculation, fresh: Calculation) -> bool:
    """Another version may reword, add or drop entries. It is a failure only where the two disagree."""
    results = [(result, fresh.results[name]) for name, result in recorded.results.items() if name in fresh.results]
    return (
        not _same((recorded.type, recorded.inputs, verdict(recorded)), (fresh.type, fresh.inputs, verdict(fresh)))
        or not all(_same((old.value, old.unit), (new.value, new.unit)) for old, new in results)
        or bool(_moved_values(recorded, fresh))
    )


def _differences(recorded: Calculation, fresh: Calculation) -> list[str]:
    changes = compare(recorded, fresh)
    faults = [f"the input {line} {_WAY}" for line in changes.inputs]
    if verdict(recorded) != verdict(fresh):
        faults.append(f"its verdict is recorded as {verdict(recorded)}, but running it again gives {verdict(fresh)}")
    faults += _moved_values(recorded, fresh)
    faults += [f"{line} {_WAY}" for line in (*changes.checks, *changes.results)]
    if not faults:
        unlike = (old or new for old, new in zip_longest(recorded.entries, fresh.entries) if not _same(old, new))
        if entry := next(unlike, None):
            return [f"running it again does not give the record's working, from {entry_name(entry)}"]
        faults = [f"{line} {_WAY}" for line in changes.other] or ["its recorded inputs are not those that it carries"]
    more = len(faults) - _MOST_PER_CALC
    return faults[:_MOST_PER_CALC] + ([f"and {counted(more, 'more difference')}"] if more > 0 else [])

"""Traces one value back to its inputs."""

import difflib
from collections.abc import Iterable
from contextlib import suppress

from ..core.calculation import Calculation
from ..core.entries import Decision, Entry, Given, Lookup, Named, Solved, Step
from ..core.errors import CalcError
from ..core.expression import Var, leaves
from ..core.numbers import with_unit
from ..core.record import Record
from ..core.symbols import canonical
from ..render.text import entry_lines


def explain(record: Record, calc_id: str, symbol: str) -> list[str]:
    """The inputs and steps behind a value, in the sheet's order.

    `symbol` may also name a result or an input. A symbol that the sheet has for several cases stands for them all.
    """
    calculation = _calculation(record, calc_id)
    result = calculation.results.get(symbol)
    if result and isinstance(result.value, str) and symbol not in calculation.values:
        return _finding(calculation, symbol, result.value)
    targets = _values(calculation, symbol)
    needed = _needed(calculation, targets)
    given = [entry for entry in needed if isinstance(entry, Given)]
    lines = [f"{calculation.id}  {calculation.title}".strip()]
    lines += [f"{v.name} = {with_unit(v.printed, v.unit)}  {v.description}".strip() for v in targets]
    lines += _part("Inputs", (entry for entry in given if entry.origin != "constant"))
    lines += _part("Constants", (entry for entry in given if entry.origin == "constant"))
    lines += _part("Working", (entry for entry in needed if not isinstance(entry, Given)))
    alike = (v.name for v in calculation.values.values() if v.symbol == targets[0].symbol and v not in targets)
    if others := ", ".join(alike):
        lines += ["", f"The same symbol also stands in: {others}"]
    return lines


def _part(title: str, entries: Iterable[Entry]) -> list[str]:
    lines = [line for entry in entries for line in entry_lines(entry)]
    return ["", title.upper(), *lines] if lines else []


def _finding(calculation: Calculation, name: str, text: str) -> list[str]:
    """A result that is a name has no formula: it follows from the sheet's facts and branches."""
    lines = [f"{calculation.id}  {calculation.title}".strip(), f"{name} = {text}"]
    lines += _part("Facts and branches", (e for e in calculation.entries if e.kind in ("fact", "decision")))
    return [*lines, "", "It is a name, not a number. Explain any symbol above to see its working."]


def _calculation(record: Record, calc_id: str) -> Calculation:
    exact = [calc for calc in record.calcs if calc.id == calc_id]
    loose = [calc for calc in record.calcs if calc_id.casefold() in (calc.id.casefold(), calc.title.casefold())]
    if exact or len(loose) == 1:
        return (exact or loose)[0]
    raise CalcError(
        f"There is no calculation {calc_id!r}. {_choices(calc_id, [c.id or c.title for c in record.calcs])}"
    )


def _values(calculation: Calculation, symbol: str) -> list[Named]:
    values = calculation.values
    names = [symbol]
    with suppress(CalcError):
        names.append(canonical(symbol))
    result = calculation.results.get(symbol)
    for name in (*names, result and result.name):
        if name in values:
            return [values[name]]
    found = [v for v in values.values() if v.symbol in names or (isinstance(v, Given) and v.key == symbol)]
    if found:
        return found
    raise CalcError(f"{calculation.id} has no value {symbol!r}. {_choices(names[-1], [*calculation.results, *values])}")


def _choices(wanted: str, names: list[str]) -> str:
    if close := difflib.get_close_matches(wanted, names, n=5):
        return f"The nearest are: {', '.join(close)}"
    return f"Choose from: {', '.join(names[:60])}{', …' if len(names) > 60 else ''}"


def _uses(entry: Entry) -> set[str]:
    if isinstance(entry, Step):
        return {leaf.var for leaf in leaves(entry.expr) if isinstance(leaf, Var)}
    if isinstance(entry, Decision):
        return {side.var for side in (entry.comparison.left, entry.comparison.right) if isinstance(side, Var)}
    return set(entry.uses) if isinstance(entry, Lookup | Solved) else set()


def _needed(calculation: Calculation, targets: list[Named]) -> list[Entry]:
    """The entries behind a value. A branch counts if it leads straight to one of them, and so may have chosen it."""
    wanted = {target.name for target in targets}
    needed: list[Entry] = []
    follows = False
    for entry in reversed(calculation.entries):
        follows = entry.name in wanted if isinstance(entry, Named) else follows and isinstance(entry, Decision)
        if follows:
            needed.append(entry)
            wanted |= _uses(entry)
    return needed[::-1]

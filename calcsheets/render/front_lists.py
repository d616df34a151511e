"""What the front and back matter gather from the calculations."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from markupsafe import Markup

from ..core.calculation import Calculation
from ..core.entries import Check, Decision, Entry, Fact, Figure, Given, Lookup, Named, Note, Section, Table
from ..core.numbers import utilisation_text, with_unit
from ..core.references import Ref
from .prose import prose, symbol_html

_Key = TypeVar("_Key", bound=Hashable)
_RESULTS_SHOWN = 3


@dataclass(frozen=True, slots=True)
class Row:
    """A calculation, as the contents and the summary show it."""

    index: int
    id: str
    title: str
    verdict: str
    failed: bool
    governing: Markup
    """The governing check; for a calculation with none, its first results."""
    utilisation: str
    other_failures: list[Markup]
    abridged: bool

    @property
    def anchor(self) -> str:
        return f"calc-{self.index}"

    @property
    def name(self) -> str:
        return self.id or self.title


class Caveat(NamedTuple):
    """Something relied on that is not a published value."""

    description: Markup
    value: Markup
    source: str
    replaces: str
    """The cited value, if the user overrode it; otherwise it is unconfirmed."""


Spans = list[tuple[Row, ...]]
"""Calculations, each alone or as the first and last of an unbroken run."""


def summary_row(index: int, calc: Calculation) -> Row:
    check, names = calc.governing, calc.values
    failures = [other for other in calc.checks if not other.passed and other is not check]
    utilisation = None if check is None else check.utilisation
    return Row(
        index=index,
        id=calc.id,
        title=calc.title,
        verdict="No checks" if check is None else "OK" if calc.passed else "NOT OK",
        failed=not calc.passed,
        governing=_results(calc) if check is None else prose(check.description, names),
        utilisation="" if utilisation is None else utilisation_text(utilisation, calc.passed),
        other_failures=[prose(other.description, names) for other in failures],
        abridged=calc.detail == "summary",
    )


def _results(calc: Calculation) -> Markup:
    names = calc.values
    texts = [
        _equation(names[result.name]) if result.name in names else f"{key.replace('_', ' ')} {result.value}"
        for key, result in sorted(calc.results.items(), key=lambda item: not isinstance(item[1].value, str))
    ]
    return Markup("Finds {}").format(Markup("; ").join(texts[:_RESULTS_SHOWN])) if texts else Markup()


def _equation(entry: Named) -> Markup:
    return Markup("{} = {}").format(symbol_html(entry.name), with_unit(entry.printed, entry.unit))


def spans(rows: Iterable[Row]) -> Spans:
    runs: list[list[Row]] = []
    for row in rows:
        if runs and runs[-1][-1].index == row.index - 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    return [span for run in runs for span in ([(run[0], run[-1])] if len(run) > 3 else [(row,) for row in run])]


def _gather(
    calcs: list[Calculation], rows: list[Row], keys: Callable[[Calculation], Iterable[_Key]]
) -> dict[_Key, Spans]:
    """Each distinct key, in order of first use, with the calculations that give it."""
    found: dict[_Key, list[Row]] = {}
    for calc, row in zip(calcs, rows, strict=True):
        for key in dict.fromkeys(keys(calc)):
            found.setdefault(key, []).append(row)
    return {key: spans(users) for key, users in found.items()}


def notes(calcs: list[Calculation], rows: list[Row], role: str) -> list[tuple[list[Markup], Spans]]:
    """The notes of one role. Those that the same calculations share are listed together."""

    def texts(calc: Calculation) -> Iterator[Markup]:
        names = calc.values
        return (prose(entry.text, names) for entry in calc.entries if isinstance(entry, Note) and entry.role == role)

    groups: dict[tuple[tuple[int, ...], ...], tuple[list[Markup], Spans]] = {}
    for text, users in _gather(calcs, rows, texts).items():
        groups.setdefault(tuple(tuple(row.index for row in span) for span in users), ([], users))[0].append(text)
    return list(groups.values())


def caveats(calcs: list[Calculation], rows: list[Row]) -> dict[Caveat, Spans]:
    return _gather(calcs, rows, _caveats)


def _caveats(calc: Calculation) -> Iterator[Caveat]:
    names = calc.values
    for entry in calc.entries:
        replaces = (entry.replaces if isinstance(entry, Given | Lookup) else None) or ""
        if replaces or (entry.ref and entry.ref.standing == "unconfirmed"):
            value = (
                _equation(entry) if isinstance(entry, Named) else prose(entry.text if isinstance(entry, Fact) else "")
            )
            yield Caveat(prose(_description(entry), names), value, str(entry.ref or ""), replaces)


def _description(entry: Entry) -> str:
    match entry:
        case Named() | Fact() | Check():
            return entry.description
        case Note() | Decision():
            return entry.text
        case Table() | Section():
            return entry.title
        case Figure():
            return entry.caption


def _refs(calc: Calculation) -> Iterator[Ref]:
    return (entry.ref for entry in calc.entries if entry.ref)


def _natural(text: str) -> list[tuple[int, int, str]]:
    """A key that puts Cl 8.2 before Cl 8.10."""
    return [
        (0, len(part), part) if part.isdigit() else (1, 0, part) for part in re.findall(r"\d+|\D+", text.casefold())
    ]


def standards(calcs: list[Calculation]) -> dict[str, str]:
    """The title of each document cited, by its name and edition. A reference typed as plain text names none."""
    titles: dict[str, str] = {}
    for ref in (ref for calc in calcs for ref in _refs(calc) if ref.standing != "user" or ref.place or ref.title):
        titles[ref.source] = titles.get(ref.source) or ref.title
    return dict(sorted(titles.items(), key=lambda item: _natural(item[0])))


def clause_index(calcs: list[Calculation], rows: list[Row]) -> dict[str, dict[str, Spans]]:
    """Each document's cited places, with the calculations that cite them. Plain references come last, under ""."""
    index: dict[str, dict[str, Spans]] = {source: {} for source in standards(calcs)}
    cited = _gather(calcs, rows, lambda calc: ((ref.source, ref.place) for ref in _refs(calc)))
    for source, place in sorted(cited, key=lambda key: (_natural(key[1]), _natural(key[0]))):
        heading, entry = (source, place) if source in index else ("", source)
        index.setdefault(heading, {})[entry] = cited[source, place]
    return index

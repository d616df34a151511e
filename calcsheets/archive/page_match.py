"""Matches the pages' text against the record. It needs no templates and no layout engine, so it suits any PDF."""

import html
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, product

from ..core.calculation import Calculation
from ..core.drawing import Arrow, Dimension, Label, Sketch
from ..core.numbers import pretty, utilisation_text
from ..core.record import Record
from ..render.blocks import Block, compose
from ..render.geometry import GEOMETRY
from .names import clipped, entry_name
from .page_text import Key, PageText

Fault = tuple[int, str]
"""A sheet's number, or 0 if it belongs to none, and what is wrong."""

_VERDICT = re.compile(r"NOT\s+OK|\bOK\b")
_FACT = re.compile(rf"{_VERDICT.pattern}|−?[0-9]+(?:\.[0-9]+)?|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|[<>≤≥]")
_SPACE = re.compile(r"[^\S\n]")
_SHEET = re.compile(r"Sheet\s+(\d+)\s+of\s+(\d+)")


def facts(text: str) -> list[str]:
    """The numbers, relations and verdicts in some text."""
    return [" ".join(fact.split()) for fact in _FACT.findall(text)]


def wording(text: str) -> str:
    return "".join(_FACT.sub("", text).split())


def place(record: Record, key: Key) -> str:
    if key[0] >= len(record.calcs):
        return "a calculation that is not on the record"
    calc = record.calcs[key[0]]
    return f"{calc.id or calc.title}, {entry_name(calc.entries[key[1]]) if key[1] < len(calc.entries) else 'verdict'}"


def contrast(found: str, expected: str) -> str:
    """Both texts, from a little before they part."""
    shared = next((at for at, (a, b) in enumerate(zip(found, expected, strict=False)) if a != b), 0)
    start = max(0, shared - 25)
    found, expected = (clipped("…" * bool(start) + text[start:].strip(), 70) for text in (found, expected))
    if not expected:
        return f'"{found}" was added'
    return f'the page says "{found}", but the record gives "{expected}"' if found else f'"{expected}" is missing'


@dataclass
class _Printed:
    sheet: int
    painted: list[str] = field(default_factory=list)
    prose: list[str] = field(default_factory=list)


class Matcher:
    """Takes the pages in order, then reports. Another version may word its working differently, but not number it."""

    def __init__(self, record: Record, same_version: bool) -> None:
        self._record = record
        self._same_version = same_version
        self._calcs = {calc.id: calc for calc in record.calcs if calc.id}
        self._printed: dict[Key, _Printed] = {}
        self._numbering: dict[int, list[tuple[str, str]]] = defaultdict(list)
        self._faults: list[Fault] = []
        self._count = 0
        self.reworded: list[int] = []
        """The sheets whose working has the record's numbers, but not this version's words."""

    def add(self, page: PageText) -> None:
        self._count += 1
        for mark in page.marks:
            self._printed.setdefault(mark.key, _Printed(self._count))
        for run in page.runs:
            if run.painted_in in self._printed:
                self._printed[run.painted_in].painted.append(run.text)
            elif key := page.entry_at(run.x, run.y):
                self._printed[key].prose.append(run.text)
        if numbers := _SHEET.findall(" ".join(run.text for run in page.runs)):
            self._numbering[self._count] = numbers
        if not page.marks:
            self._faults += [(self._count, fault) for fault in self._summary_faults(page)]

    def faults(self) -> list[Fault]:
        faults = self._faults + list(self._numbering_faults())
        order = []
        for at, calc in enumerate(self._record.calcs):
            blocks = compose(calc, GEOMETRY[self._record.project.style])
            entries = {(at, index): list(parts) for index, parts in groupby(blocks, lambda block: block.index)}
            order += [*entries, (at, len(calc.entries))]
            if missing := [key for key in entries if key not in self._printed]:
                more = f", nor are {len(missing) - 1} more entries" if missing[1:] else ""
                faults.append((0, f"{place(self._record, missing[0])}: it is on no page{more}"))
            for key in (key for key in entries if key in self._printed):
                printed = self._printed[key]
                if fault := self._painted_fault(printed, entries[key]) or _prose_fault(printed, entries[key]):
                    faults.append((printed.sheet, f"{place(self._record, key)}: {fault}"))
            closing = self._printed.get((at, len(calc.entries)))
            if closing and (fault := _verdict_fault(" ".join(closing.prose), calc)):
                faults.append((closing.sheet, f"{place(self._record, (at, len(calc.entries)))}: {fault}"))
        if self._same_version:
            for key in self._printed.keys() - set(order):
                faults.append((self._printed[key].sheet, f"{place(self._record, key)}: the record does not print it"))
        sheets = [self._printed[key].sheet for key in order if key in self._printed]
        if late := next((sheet for sheet, right in zip(sheets, sorted(sheets), strict=True) if sheet != right), 0):
            faults.append((late, "its entries are out of the record's order"))
        return faults

    def _painted_fault(self, printed: _Printed, blocks: list[Block]) -> str:
        expected = [run.text for block in blocks for picture in block.painted for run in picture.runs]
        # A block that breaks over columns has its margin painted with its first part, before its working.
        broken = [r.text for b in blocks for p in (b.beside, b.margin, b.maths) if p for r in p.runs]
        found = "".join(printed.painted)
        if "".join(found.split()) in ("".join("".join(runs).split()) for runs in (expected, broken)):
            return ""
        ways = product((expected, broken), ("", " "))
        if not self._same_version and any(facts(gap.join(printed.painted)) == facts(gap.join(r)) for r, gap in ways):
            self.reworded.append(printed.sheet)
            return ""
        return contrast(found, "".join(expected))

    def _summary_faults(self, page: PageText) -> Iterator[str]:
        """A row that starts with a calculation's id and gives a verdict must give the right one."""
        for run in (run for run in page.runs if _VERDICT.fullmatch(run.text.strip())):
            row = [cell.text.strip() for cell in page.row(run.y) if cell.x < run.x]
            if row and row[0] in self._calcs:
                ratio = f"utilisation {row[-1]}" if re.fullmatch(r"\d+\.\d+", row[-1]) and row[1:] else ""
                if fault := _verdict_fault(f"{run.text} {ratio}", self._calcs[row[0]]):
                    yield f"in the row of {row[0]}: {fault}"

    def _numbering_faults(self) -> Iterator[Fault]:
        """A firm's title block may leave the numbers out, and a user's drawing may have numbers of its own."""
        if 2 * len(self._numbering) > self._count:
            for sheet, numbers in self._numbering.items():
                if (str(sheet), str(self._count)) not in numbers:
                    yield sheet, f"it is page {sheet} of {self._count}, but says Sheet {' of '.join(numbers[-1])}"
                    return


def _prose_fault(printed: _Printed, blocks: list[Block]) -> str:
    """A firm's templates may add words and numbers to an entry, but must show the record's."""
    found = facts(" ".join(printed.prose))
    markup = [str(block.text) for block in blocks]
    cells = [str(cell) for block in blocks if block.grid for row in block.grid.rows for cell in row]
    shapes = [shape for block in blocks if isinstance(block.drawing, Sketch) for shape in block.drawing.shapes]
    labels = [shape.text for shape in shapes if isinstance(shape, Label | Dimension | Arrow)]
    for texts in (markup, cells):
        remaining = iter(found)
        for text in (html.unescape(re.sub("<[^>]*>", " ", text)) for text in texts):
            if not all(fact in remaining for fact in facts(text)):
                return f'the page does not have the numbers of "{clipped(" ".join(text.split()), 70)}"'
    # A drawing's spaces are only gaps between its letters.
    wanted, drawn = (Counter(facts(" ".join(_SPACE.sub("", t) for t in texts))) for texts in (labels, printed.prose))
    if lost := wanted - drawn:
        return f"the sketch does not show {', '.join(lost)}"
    return ""


def _verdict_fault(text: str, calculation: Calculation) -> str:
    """A firm may word the verdict in its own way, so this judges only the words that we use."""
    verdict, governing = _VERDICT.search(text), calculation.governing
    expected = "no verdict" if governing is None else "OK" if calculation.passed else "NOT OK"
    if verdict and facts(verdict[0]) != [expected]:
        return contrast(verdict[0], expected)
    ratios = re.findall(r"utilisation\s+(\d+\.\d+)", text)
    if ratios and governing and governing.utilisation is not None:
        right = pretty(utilisation_text(governing.utilisation, governing.passed))
        if re.fullmatch(r"[\d.]+", right) and right not in ratios:
            return contrast(f"utilisation {ratios[-1]}", f"utilisation {right}")
    return ""

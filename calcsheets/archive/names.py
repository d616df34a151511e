"""How reports name calculations, entries and sheets."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeVar

from ..core.calculation import Calculation
from ..core.entries import Check, Decision, Entry, Fact, Figure, Named, Note

T = TypeVar("T")


def numbered(pairs: Iterable[tuple[str, T]]) -> dict[str, T]:
    """Things by name, with a number after any name that repeats."""
    seen: Counter[str] = Counter()
    found: dict[str, T] = {}
    for name, thing in pairs:
        unique = name
        while unique in found:
            seen[name] += 1
            unique = f"{name} ({seen[name] + 1})"
        found[unique] = thing
    return found


def by_id(calcs: Iterable[Calculation]) -> dict[str, Calculation]:
    """A sheet that has no id goes by its title."""
    return numbered((calc.id or calc.title, calc) for calc in calcs)


def clipped(text: str, most: int = 100) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def one_line(text: str) -> str:
    """Text from a PDF must not be able to move the cursor, or start a line of a report."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "\N{REPLACEMENT CHARACTER}" for c in text)


def entry_name(entry: Entry | Named) -> str:
    match entry:
        case Named():
            return f"{entry.name} ({clipped(entry.description)})" if entry.description else entry.name
        case Check():
            words = entry.description
        case Fact():
            words = f"{entry.description}: {entry.text}"
        case Note() | Decision():
            words = entry.text
        case Figure():
            words = entry.caption
        case _:
            words = entry.title
    return f"{entry.kind} ({clipped(words)})"


def listed(names: Sequence[object], most: int = 10) -> str:
    return ", ".join(map(str, names[:most])) + (f" and {len(names) - most} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"

"""What is wrong with a project, and where."""

import difflib
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..core.errors import CalcError
from . import limits

Keys = tuple[str | int, ...]
"""The way to a value through tables and lists: ("layers", 0, "thickness")."""


@dataclass(frozen=True)
class Place:
    """A file, with a line of it or a spreadsheet's cell."""

    file: str
    line: int = 0
    cell: str = ""

    def __str__(self) -> str:
        within = self.cell or self.line
        return f"{self.file}:{within}" if within else self.file


Locate = Callable[[Keys], Place]
"""Finds where a value was written. For one that was not, it finds the nearest table or row that would hold it."""


@dataclass(frozen=True)
class Problem:
    place: Place
    message: str
    """What is wrong, then the remedy."""
    id: str = ""
    keys: Keys = ()

    def __str__(self) -> str:
        parts = (str(self.place), self.id, keys_text(self.keys), self.message)
        text = ": ".join(part for part in parts if part)
        return "".join(c if c.isprintable() or c == "\N{NO-BREAK SPACE}" else repr(c)[1:-1] for c in text)


class ProjectError(CalcError):
    """Everything found wrong with a project, one problem a line, in the order of its files."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        unique = list(dict.fromkeys(problems))
        files = list(dict.fromkeys(problem.place.file for problem in unique))
        self.problems = sorted(unique, key=lambda problem: (files.index(problem.place.file), problem.place.line))
        lines = [str(problem) for problem in self.problems[: limits.PROBLEMS]]
        if len(self.problems) > limits.PROBLEMS:
            lines.append(f"The list stops at {limits.PROBLEMS} errors. Mend these to see the rest.")
        super().__init__("\n".join(lines))


def keys_text(keys: Keys) -> str:
    """As in layers[1].thickness, counting a list's items from 1."""
    return "".join(f"[{key + 1}]" if isinstance(key, int) else f".{shortened(key)}" for key in keys).removeprefix(".")


def shortened(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def listed(words: Iterable[str], last: str = "or") -> str:
    *others, final = list(words) or ["none"]
    return f"{', '.join(others)} {last} {final}" if others else final


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that was most likely meant."""
    folded = {_folded(name): name for name in known}
    wanted = _folded(word[:100])
    close = difflib.get_close_matches(wanted, folded, n=1, cutoff=0.7)
    holding = [name for name in folded if wanted in name.split("_") or name in wanted.split("_")]
    return folded[close[0]] if close else folded[holding[0]] if len(holding) == 1 else None


def suggestion(word: str, known: Iterable[str], what: str) -> str:
    """A remedy for an unknown word: the one that was likely meant, or else those that there are."""
    names = list(known)
    if meant := nearest(word, names):
        return f"Did you mean {meant}?"
    if not names:
        return f"There are no {what}."
    return f"The {what} are: {', '.join(names[:60])}{', …' if len(names) > 60 else '.'}"


def _folded(word: str) -> str:
    return "_".join(word.casefold().replace("-", " ").split())

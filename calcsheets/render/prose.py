"""Users' text for a page: escaped, with the calculation's own symbols set as symbols."""

import re
import unicodedata
from collections.abc import Container

from markupsafe import Markup, escape

from ..core.symbols import split_name
from .typeset import letters

_CANDIDATE = re.compile(r"(?<![\w.\\])[^\W_]+[′'’*]*_[\w,.()+^′*-]+")
_NOT_A_WORD = re.compile(r"[_\d′*²³·Α-ω]|[a-z][A-Z]|[A-Z]{2}|^\W*([b-z]|[mck][mg]|Pa)\W*$")
_UNIT = re.compile(r"(min|deg|\w+/\w+)\W*")


def split_prose(text: str, names: Container[str]) -> list[tuple[str, bool]]:
    """The text in pieces, and whether each is one of `names`. Only a whole name with a subscript counts."""
    pieces = []
    done = 0
    at = 0 if "_" in text else len(text)
    while match := _CANDIDATE.search(text, at):
        start, at = match.start(), match.start() + 1
        for end in range(min(match.end(), start + 80), start + 2, -1):
            name = re.sub("['’]", "′", text[start:end])
            if name in names and not re.match(r"\.?\w", text[end : end + 2]):
                pieces += [(text[done:start], False), (name, True)]
                done = at = end
                break
    return [piece for piece in (*pieces, (text[done:], False)) if piece[0]]


def capitals(title: str) -> str:
    """A heading in capitals, but for what they would change the meaning of: symbols, and units after a number."""
    words = title.split(" ")
    return " ".join(
        word if _NOT_A_WORD.search(word) or (before[-1:].isdigit() and _UNIT.fullmatch(word)) else word.upper()
        for before, word in zip(["", *words], words, strict=False)
    )


def symbol_html(name: str) -> Markup:
    parts = split_name(name)
    italics = Markup('<i class="overhangs">{}</i>' if parts.marks and parts.base.endswith("f") else "<i>{}</i>")
    base = (italics.format(piece) if italic else piece for piece, italic in letters(parts.base))
    sub = Markup("<sub>{}</sub>").format(parts.sub) if parts.sub else ""
    sup = Markup("<sup>{}</sup>").format(parts.sup) if parts.sup else ""
    return Markup().join([*base, parts.marks, sub, sup])


def prose(text: str, names: Container[str] = ()) -> Markup:
    if "_" not in text:
        return escape(text)
    pieces = split_prose(unicodedata.normalize("NFC", text), names)
    return Markup().join(symbol_html(piece) if named else piece for piece, named in pieces)

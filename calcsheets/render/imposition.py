"""Placing a calculation's drawn columns side by side on sheets, and painting its blocks' pictures over them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from markupsafe import Markup

from ..core.errors import CalcError
from .blocks import Block
from .geometry import POINTS_PER_PIXEL, Geometry
from .paint_pdf import Encode, Rectangle, paint_block
from .views import Heading, View

if TYPE_CHECKING:
    from .press import DrawnPage

_SAVED_PER_BLOCK = 1.6
"""Points, by tight spacing."""


@dataclass(slots=True)
class Sheet:
    """One page of a calculation, and the operators that fill its frame."""

    anchor: str
    heading: Heading
    number: int
    count: int
    operators: list[bytes] = field(default_factory=list)
    sections: list[tuple[str, float, float]] = field(default_factory=list)
    """For bookmarks: each title, and its place in CSS pixels."""


def barely_runs_over(view: View, columns: list[DrawnPage]) -> bool:
    """Whether the last sheet holds so little that tighter spacing may do away with it."""
    if len(columns) == 1 or (len(columns) - 1) % view.columns_across:
        return False
    used = max((bottom for *_, bottom in columns[-1].anchors.values()), default=0) * POINTS_PER_PIXEL
    return bool(used < min(_SAVED_PER_BLOCK * len(view.blocks) + 30, 0.5 * view.page.column_height))


def _clearing(box: Rectangle, page: Geometry) -> bytes:
    """White over the columns' rules, behind a block that spans them."""
    _, bottom, _, top = box
    highest, lowest = page.height - page.body_top, page.bottom + page.title_block + 0.8
    top = highest if highest - top < 2 * page.foot else top + 4
    bottom = lowest if bottom - lowest < 2 * page.foot else bottom - 4
    left, width = page.side + 1, page.frame_width - page.margin + 0.5  # short of "Cont…"
    return f"q 1 1 1 rg {left} {bottom:.2f} {width:.2f} {top - bottom:.2f} re f Q".encode()


def impose(view: View, index: int, columns: list[DrawnPage], encode: Encode) -> list[Sheet]:
    page, across = view.page, view.columns_across
    blocks = {block.anchor(view.anchor): block for block in view.blocks}
    blocks[f"{view.anchor}-verdict"] = Block(len(view.calculation.entries), "verdict", Markup())
    fragments = Counter(anchor for column in columns for anchor in column.anchors)
    if lost := blocks.keys() - fragments.keys():
        raise CalcError(
            f"Part of {view.calculation.title!r} did not reach the page ({min(lost)}). "
            "A firm's templates and stylesheets must show every block and the verdict, each with its id."
        )
    seen: Counter[str] = Counter()
    sheets: list[Sheet] = []
    for at, column in enumerate(columns):
        if at % across == 0:
            anchor = f"{view.anchor}-page-{len(sheets) + 1}" if sheets else view.anchor
            sheets.append(Sheet(anchor, view.heading, len(sheets) + 1, -(-len(columns) // across)))
        sheet = sheets[-1]
        left, top = page.side + at % across * page.column_width, page.height - page.body_top
        painted = []
        for anchor, pixels in column.anchors.items():
            if block := blocks.get(anchor):
                x0, y0, x1, y1 = (length * POINTS_PER_PIXEL for length in pixels)
                box = (left + x0, top - y1, left + x1, top - y0)
                if block.spans:
                    sheet.operators.append(_clearing(box, page))
                seen[anchor] += 1
                first, last = seen[anchor] == 1, seen[anchor] == fragments[anchor]
                painted.append(paint_block(block, index, box, first, last, page, encode))
        move = f"q 1 0 0 -1 {left:.3f} {top:.3f} cm".encode()
        sheet.operators += [move, column.drawing, b"Q", "\n".join(painted).encode()]
        dx, dy = left / POINTS_PER_PIXEL, page.body_top / POINTS_PER_PIXEL
        sheet.sections += [(label, x + dx, y + dy) for _, label, (x, y), _ in column.bookmarks]
    return sheets


def fill_frames(pages: list[DrawnPage], sheets: list[Sheet]) -> None:
    """Give each sheet's frame its contents, and its sections' bookmarks."""
    waiting = {sheet.anchor: sheet for sheet in sheets}
    for page in pages:
        if anchor := next((anchor for anchor in page.anchors if anchor in waiting), None):
            sheet = waiting.pop(anchor)
            page.overlay = sheet.operators
            page.bookmarks += [(2, label, (x, y), "closed") for label, x, y in sheet.sections]
    if waiting:
        raise CalcError("A firm's templates must give every sheet a page of its own, with the id sheet.anchor.")

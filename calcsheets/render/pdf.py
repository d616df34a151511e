"""A package as PDF/A-3u.

A calculation is laid out one column to a page, which is far quicker than CSS columns. Those columns are then placed
side by side in the frames of the package's sheets, and the maths is painted into the room that each block left for it.
"""

from __future__ import annotations

import contextlib
import gc
import io
from collections import Counter
from dataclasses import dataclass, field
from types import ModuleType
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from ..core.errors import CalcError
from ..core.record import Package
from .attachments import attach, with_software
from .blocks import Block
from .front import front_context
from .geometry import Geometry
from .paint_pdf import paint_block
from .seal import seal
from .theme import Theme
from .views import Heading, View, render_calculation

if TYPE_CHECKING:
    from .press import Press

_MISSING_LIBRARIES = """\
Making a PDF needs the Pango and HarfBuzz libraries, and they could not be loaded. Install them:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango
                   then, if they are still not found: export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"
  Windows:         install MSYS2 from https://www.msys2.org, and in its UCRT64 shell run
                   pacman -S mingw-w64-ucrt-x86_64-pango
                   then set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\ucrt64\\bin
`calcsheets check` and HTML output work without them."""
_PT = 0.75  # points in a CSS pixel


@dataclass(slots=True)
class Sheet:
    """One page of a calculation, and the operators that fill its frame."""

    anchor: str
    heading: Heading
    number: int
    count: int = 0
    operators: list[bytes] = field(default_factory=list)
    sections: list[tuple[str, float, float]] = field(default_factory=list)
    """For bookmarks: each title, and its place in CSS pixels."""


def _load_press() -> ModuleType:
    try:
        # WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            from . import press
    except OSError:
        raise CalcError(_MISSING_LIBRARIES) from None
    return press


def to_pdf(package: Package) -> bytes:
    # Layout makes millions of objects and little garbage, and scanning them takes a quarter of the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _to_pdf(package)
    finally:
        if collecting:
            gc.enable()


def _to_pdf(package: Package) -> bytes:
    engine = _load_press()
    package = with_software(package)
    theme = Theme(package, "pdf")
    with engine.errors_raised():
        press: Press = engine.Press()
        common = press.stylesheet(theme.stylesheet("sheet.css", "geometry.css"))
        in_columns = [common, press.stylesheet(theme.stylesheet("firm.css", "columns.css"))]
        in_frames = [common, press.stylesheet(theme.stylesheet("page.css", "package.css", "firm.css"))]
        sheets: list[Sheet] = []
        for index, calculation in enumerate(package.record.calcs):
            if index:
                gc.collect(0)  # the last calculation's boxes
            view, markup = render_calculation(theme, "columns.html", calculation, f"calc-{index}")
            sheets += _impose(view, index, press.lay_out(markup, in_columns).pages, press)
        markup = theme.render("document.html", sheets=sheets, **front_context(package))
        document = press.lay_out(markup, in_frames)
        return press.write(document, _overlays(document.pages, sheets), lambda pdf: _finish(pdf, package))


def _finish(pdf: Any, package: Package) -> None:
    attach(pdf, package)
    seal(pdf)


def _impose(view: View, index: int, columns: list[Any], press: Press) -> list[Sheet]:
    """Draw a calculation's columns onto as many sheets as they need."""
    page: Geometry = view.page
    across = 1 if view.spanning else page.columns
    blocks = {block.anchor(view.anchor): block for block in view.blocks}
    blocks[f"{view.anchor}-verdict"] = Block(len(view.calculation.entries), "verdict", Markup())
    fragments = Counter(anchor for column in columns for anchor in column.anchors)
    if lost := blocks.keys() - fragments.keys():
        raise CalcError(
            f"Entry {min(blocks[anchor].index for anchor in lost)} of {view.calculation.title!r} did not reach the page. "
            "A firm's templates and stylesheets must show every block, with its calc.attributes(block)."
        )
    seen: Counter[str] = Counter()
    sheets: list[Sheet] = []
    for at, column in enumerate(columns):
        if at % across == 0:
            anchor = f"{view.anchor}-page-{len(sheets) + 1}" if sheets else view.anchor
            sheets.append(Sheet(anchor, view.heading, len(sheets) + 1, -(-len(columns) // across)))
        left, top = page.side + at % across * page.column_width, page.top + page.header + 1
        painted = []
        for anchor, (x0, y0, x1, y1) in column.anchors.items():
            if block := blocks.get(anchor):
                seen[anchor] += 1
                box = (left + x0 * _PT, page.height - top - y1 * _PT, left + x1 * _PT, page.height - top - y0 * _PT)
                first, last = seen[anchor] == 1, seen[anchor] == fragments[anchor]
                painted.append(paint_block(block, index, box, first, last, page, press.encode))
        move = f"q 1 0 0 -1 {left:.3f} {page.height - top:.3f} cm".encode()
        sheets[-1].operators += [move, press.draw(column), b"Q", "\n".join(painted).encode()]
        sheets[-1].sections += [(label, x + left / _PT, y + top / _PT) for _, label, (x, y), _ in column.bookmarks]
    return sheets


def _overlays(pages: list[Any], sheets: list[Sheet]) -> list[bytes]:
    """What to draw on each page of the document, which also gains its sections' bookmarks."""
    waiting = {sheet.anchor: sheet for sheet in sheets}
    overlays = []
    for page in pages:
        here = [waiting.pop(anchor) for anchor in page.anchors if anchor in waiting]
        if len(here) > 1:
            waiting[here[1].anchor] = here[1]
        overlays.append(b"\n".join(here[0].operators) if here else b"")
        for sheet in here:
            page.bookmarks += [(2, label, (x, y), "closed") for label, x, y in sheet.sections]
    if waiting:
        raise CalcError("A firm's templates must give every sheet a page of its own, with the id sheet.anchor.")
    return overlays

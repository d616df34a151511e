"""A package as PDF/A-3u.

A calculation is laid out one column to a page, which is far quicker than CSS columns. Those columns are then placed
side by side in the frames of the package's sheets, and the maths is painted into the room that each block left for it.
"""

from __future__ import annotations

import contextlib
import gc
import io
from collections.abc import Iterator
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ..core.errors import CalcError
from ..core.record import Package
from .attachments import attach, with_software
from .front import front_context
from .imposition import Sheet, barely_runs_over, fill_frames, impose
from .seal import seal
from .theme import Theme
from .views import render_calculation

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


def _load_press() -> ModuleType:
    try:
        # WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            from . import press
    except OSError:
        raise CalcError(_MISSING_LIBRARIES) from None
    return press


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Scanning the objects that layout makes would take a quarter of its time, so we collect only when it suits."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def to_pdf(package: Package) -> bytes:
    with _collector_paused(), _load_press().errors_raised():
        return _to_pdf(with_software(package), _load_press().Press())


def _to_pdf(package: Package, press: Press) -> bytes:
    theme = Theme(package, "pdf")
    common = press.stylesheet(theme.stylesheet("sheet.css", "geometry.css"))
    in_columns = [common, press.stylesheet(theme.stylesheet("firm.css", "columns.css"))]
    in_frames = [common, press.stylesheet(theme.stylesheet("page.css", "package.css", "firm.css"))]
    sheets: list[Sheet] = []
    for index, calculation in enumerate(package.record.calcs):
        if index:
            gc.collect(0)  # the last calculation's boxes
        view, markup = render_calculation(theme, "columns.html", calculation, f"calc-{index}")
        columns = press.draw(markup, in_columns).pages
        if barely_runs_over(view, columns):
            view.tight = True
            closer = press.draw(theme.render("columns.html", calc=view), in_columns).pages
            columns = closer if len(closer) < len(columns) else columns
        sheets += impose(view, index, columns, press.encode)
    document = press.draw(theme.render("document.html", sheets=sheets, **front_context(package)), in_frames)
    fill_frames(document.pages, sheets)

    def finish(pdf: Any) -> None:
        attach(pdf, package)
        seal(pdf)

    return press.write(document, finish)

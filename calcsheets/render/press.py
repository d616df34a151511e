"""Everything that depends on WeasyPrint's workings, whose version is bounded for that reason.

Each calculation is laid out and drawn on its own, and only the drawing is kept, so that memory does not grow with the
boxes of a whole package. The drawings are then placed on the pages of one document, which shares their fonts.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import pydyf
from weasyprint import CSS, HTML, Document, Page
from weasyprint.pdf.stream import Stream
from weasyprint.text.ffi import ffi, fontconfig, gobject, pangoft2
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from ..core.errors import CalcError
from .fonts import FACES, FAMILY, FaceName, face, font_face_rule, font_file

POINTS_PER_PIXEL = 0.75
_VARIANT = "pdf/a-3u"
_SHARED = ("ExtGState", "XObject", "Pattern", "Shading")
_FONT_URLS = {f"calcsheets:{name}": name for name in FACES}

with suppress(Exception):  # a later WeasyPrint may have declared it
    ffi.cdef("FcConfig * FcConfigCreate (void);")


class _Fetcher(URLFetcher):  # type: ignore[misc]
    """Gives our fonts and data: URLs, and nothing else."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols={"data"})

    def fetch(self, url: str, headers: object = None) -> Any:
        if url in _FONT_URLS:
            return URLFetcherResponse(url, font_file(_FONT_URLS[url]))
        return super().fetch(url)


class _OwnFonts(FontConfiguration):  # type: ignore[misc]
    """Starts with no fonts and no rules, so that nothing installed on the machine can shape a page."""

    def __init__(self) -> None:
        self._config = fontconfig.FcConfigCreate()
        self.font_map = ffi.gc(pangoft2.pango_ft2_font_map_new(), gobject.g_object_unref)
        pangoft2.pango_fc_font_map_set_config(ffi.cast("PangoFcFontMap *", self.font_map), self._config)
        fontconfig.FcConfigDestroy(self._config)
        self.strut_layouts: dict[object, object] = {}
        self.font_features: dict[object, object] = {}


class _Complaints(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.thread == self._thread and (record.levelno >= logging.ERROR or "cannot be loaded" in message):
            self.messages.append(message if len(message) < 240 else f"{message[:80]}…{message[-150:]}")


@contextmanager
def errors_raised() -> Iterator[None]:
    """WeasyPrint only logs a picture or file that it leaves out. A page with something missing must not be issued."""
    logger, complaints = logging.getLogger("weasyprint"), _Complaints()
    logger.addHandler(complaints)
    try:
        yield
    finally:
        logger.removeHandler(complaints)
    if complaints.messages:
        raise CalcError(
            f"Part of a page could not be drawn: {complaints.messages[0]}. Mend or remove that image or template. "
            "Nothing is fetched from outside the project."
        )


@dataclass(slots=True)
class Overlay:
    """A page, with further operators to draw over it."""

    page: Page
    operators: bytes
    resources: Any

    def __getattr__(self, name: str) -> Any:
        return getattr(self.page, name)

    def paint(self, stream: Any, scale: float) -> None:
        if self.resources:
            for kind in _SHARED:
                stream._resources[kind].update(self.resources[kind])
            stream._images.update(self.resources["images"])
            for group in self.resources["XObject"].values():
                _use_colour_spaces(group, stream._resources["ColorSpace"])
            for pattern in self.resources["Pattern"].values():
                _use_colour_spaces(pattern, stream._resources["ColorSpace"])
        self.page.paint(stream, scale)
        # Undo WeasyPrint's flip, so that the operators are in the PDF's own coordinates.
        stream.stream += [f"q 1 0 0 -1 0 {self.page.height * scale:.4f} cm".encode(), self.operators, b"Q"]
        stream.stream = [b"\n".join(map(pydyf._to_bytes, stream.stream))]


def _use_colour_spaces(group: Any, reference: bytes) -> None:
    if group is not None and "Resources" in group.extra:
        resources = group.extra["Resources"]
        resources["ColorSpace"] = reference
        for inner in (*resources["XObject"].values(), *resources["Pattern"].values()):
            _use_colour_spaces(inner, reference)


class Press:
    """Lays out and draws the documents that make one PDF."""

    def __init__(self) -> None:
        self._fetcher = _Fetcher()
        self._font_config = _OwnFonts()
        self._fonts: dict[object, Any] = {}
        self._images: dict[str, object] = {}
        self._resources = pydyf.Dictionary({kind: pydyf.Dictionary() for kind in _SHARED} | {"ColorSpace": None})
        self._faces: dict[FaceName, Any] = {}
        self._encoded: dict[tuple[str, FaceName], tuple[str, str]] = {}
        self.stylesheet("".join(font_face_rule(name, url) for url, name in _FONT_URLS.items()))
        self.draw(self.lay_out(f'<p style="font: 99px {FAMILY}">1<i>1</i><b>1</b>', []).pages[0])

    def stylesheet(self, css: str) -> CSS:
        return CSS(string=str(css), font_config=self._font_config, url_fetcher=self._fetcher)

    def lay_out(self, markup: str, stylesheets: list[CSS]) -> Document:
        html = HTML(string=str(markup), url_fetcher=self._fetcher)
        return html.render(font_config=self._font_config, stylesheets=stylesheets, pdf_variant=_VARIANT)

    def draw(self, page: Page) -> bytes:
        """A page's operators, in points from its top left corner, with y downwards."""
        rectangle = (0, 0, page.width, page.height)
        stream = Stream(self._fonts, rectangle, self._resources, self._images, None, {}, "srgb", compress=True)
        page.paint(stream, POINTS_PER_PIXEL)
        return b"\n".join(map(pydyf._to_bytes, stream.stream))

    def encode(self, text: str, name: FaceName) -> tuple[str, str]:
        """Text for painting in the font that WeasyPrint embeds, which is told to keep the glyphs."""
        if (text, name) not in self._encoded:
            if name not in self._faces:
                self._faces[name] = next(font for font in self._fonts.values() if font.file_content == font_file(name))
            font, glyphs = self._faces[name], face(name).glyphs
            for character in text:
                glyph = glyphs[character]
                font.widths[glyph.id] = round(glyph.advance * 1000)
                font.to_unicode[glyph.id] = character
            self._encoded[text, name] = font.hash, "".join(f"{glyphs[character].id:04x}" for character in text)
        return self._encoded[text, name]

    def write(self, document: Document, operators: list[bytes], finish: Callable[[Any], None]) -> bytes:
        """The PDF, with operators drawn over each page."""
        resources = {**self._resources, "images": self._images}
        pages = zip(document.pages, operators, strict=True)
        whole = document.copy([Overlay(page, over, not at and resources) for at, (page, over) in enumerate(pages)])
        whole.fonts = self._fonts
        data: bytes = whole.write_pdf(finisher=lambda _, pdf: finish(pdf), pdf_variant=_VARIANT)
        for font in self._fonts.values():
            if font.missing:
                character = chr(min(font.missing))
                raise CalcError(f"No font can print {character!r}, which an image or a stylesheet uses. Replace it.")
        return data

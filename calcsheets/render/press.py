"""Everything that depends on WeasyPrint's workings, whose version is bounded for that reason.

Each calculation is laid out and drawn on its own, and only the drawing is kept, so that memory does not grow with the
boxes of a whole package. The drawings are then placed on the pages of one document, which shares their fonts.
"""

import gc
import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import pydyf
from weasyprint import CSS, DEFAULT_OPTIONS, HTML, Document, Page
from weasyprint.css.counters import CounterStyle
from weasyprint.formatting_structure.build import build_formatting_structure
from weasyprint.html import get_html_metadata
from weasyprint.layout import layout_document
from weasyprint.pdf.metadata import DocumentMetadata
from weasyprint.pdf.stream import Stream
from weasyprint.text.ffi import ffi, fontconfig, gobject, pangoft2
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from ..core.errors import CalcError
from .fonts import FACES, FAMILY, FaceName, face, font_face_rule, font_file
from .geometry import POINTS_PER_PIXEL

_PAGES_BETWEEN_COLLECTIONS = 200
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


class DrawnPage(Page):  # type: ignore[misc]
    """A page that keeps its anchors, links and drawing, and lets go of its boxes."""

    def __init__(self, page_box: Any, stream: Any, shared: dict[str, Any]) -> None:
        super().__init__(page_box)
        super().paint(stream, POINTS_PER_PIXEL)
        self.drawing = b"\n".join(map(pydyf._to_bytes, stream.stream))
        """Its operators, in points from its top left corner, with y downwards."""
        self.overlay: list[bytes] = []
        """Operators to draw over it, in the PDF's own coordinates."""
        self._shared = shared
        page_box.children, page_box.background, page_box.canvas_background = (), None, None

    def paint(self, stream: Any, scale: float) -> None:
        if self._shared:  # the first page to be painted hands over every page's resources
            stream._images.update(self._shared.pop("images"))
            resources = self._shared.pop("resources")
            _use_colour_spaces(resources, stream._resources["ColorSpace"])
            stream._resources.update(resources)
        unflip = f"1 0 0 -1 0 {self.height * scale:.4f} cm".encode()
        stream.stream += [self.drawing, b"q", unflip, *self.overlay, b"Q"]


def _use_colour_spaces(resources: Any, reference: bytes) -> None:
    resources["ColorSpace"] = reference
    for group in (*resources["XObject"].values(), *resources["Pattern"].values()):
        if group is not None and "Resources" in group.extra:
            _use_colour_spaces(group.extra["Resources"], reference)


class Press:
    """Lays out and draws the documents that make one PDF."""

    def __init__(self) -> None:
        self._fetcher = _Fetcher()
        self._font_config = _OwnFonts()
        self._fonts: dict[object, Any] = {}
        kinds = ("ExtGState", "XObject", "Pattern", "Shading")
        resources = pydyf.Dictionary({kind: pydyf.Dictionary() for kind in kinds} | {"ColorSpace": None})
        self._shared = {"resources": resources, "images": {}}
        self._faces: dict[FaceName, Any] = {}
        self._encoded: dict[tuple[str, FaceName], tuple[str, str]] = {}
        self.stylesheet("".join(font_face_rule(name, url) for url, name in _FONT_URLS.items()))
        # WeasyPrint embeds only the faces that it has drawn with, and the maths needs three.
        self.draw(f'<p style="font: 99px {FAMILY}">1<i>1</i><b>1</b>', [])

    def stylesheet(self, css: str) -> CSS:
        return CSS(string=str(css), font_config=self._font_config, url_fetcher=self._fetcher)

    def draw(self, markup: str, stylesheets: list[CSS]) -> Document:
        """As `HTML.render`, but each page is drawn as soon as it is complete."""
        html = HTML(string=str(markup), url_fetcher=self._fetcher)
        options = DEFAULT_OPTIONS | {"stylesheets": stylesheets}
        counters = CounterStyle()
        context = Document._build_layout_context(html, self._font_config, counters, {}, options)
        root = build_formatting_structure(
            html.etree_element,
            context.style_for,
            context.get_image_from_uri,
            None,
            context.target_collector,
            counters,
            context.footnotes,
        )
        pages = []
        resources, images = self._shared["resources"], self._shared["images"]
        for page_box in layout_document(html, root, context):
            rectangle = (0, 0, page_box.margin_width(), page_box.margin_height())
            stream = Stream(self._fonts, rectangle, resources, images, None, {}, "srgb", compress=True)
            pages.append(DrawnPage(page_box, stream, self._shared))
            if len(pages) % _PAGES_BETWEEN_COLLECTIONS == 0:
                gc.collect(0)
        metadata = DocumentMetadata(**get_html_metadata(html))
        return Document(pages, metadata, self._fetcher, self._font_config, {}, "srgb")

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

    def write(self, document: Document, finish: Callable[[Any], None]) -> bytes:
        document.fonts = self._fonts
        data: bytes = document.write_pdf(finisher=lambda _, pdf: finish(pdf), pdf_variant="pdf/a-3u")
        for font in self._fonts.values():
            if font.missing:
                character = chr(min(font.missing))
                raise CalcError(f"No font can print {character!r}, which an image or a stylesheet uses. Replace it.")
        return data

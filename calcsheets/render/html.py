"""A package as one self-contained HTML file, and a calculation as notebook output."""

import base64
import hashlib
from io import BytesIO

from fontTools import subset
from fontTools.ttLib import TTFont
from markupsafe import Markup

from ..core.calculation import Calculation
from ..core.details import Details
from ..core.record import Package, Record
from .attachments import with_software
from .fonts import FACES, font_face_rule, font_file
from .front import front_context
from .theme import Theme, visible_text
from .views import render_calculation

_STYLESHEETS = ("sheet.css", "page.css", "geometry.css", "screen.css", "package.css", "firm.css")
_BASIC = "".join(map(chr, range(0x20, 0x7F))) + "•–…"


def _embedded_fonts(markup: str) -> Markup:
    """Font rules that carry just the glyphs which the page uses."""
    characters = visible_text(markup) + _BASIC
    rules = []
    for name in FACES:
        font = TTFont(BytesIO(font_file(name)), recalcTimestamp=False)
        subsetter = subset.Subsetter(subset.Options(name_IDs=["*"]))
        subsetter.populate(text=characters + characters.upper())
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(data := BytesIO())
        rules.append(font_face_rule(name, f"data:font/woff;base64,{base64.b64encode(data.getvalue()).decode()}"))
    return Markup("\n".join(rules))


def to_html(package: Package) -> str:
    package = with_software(package)
    theme = Theme(package, "html")
    calculations = [
        render_calculation(theme, "calculation.html", calculation, f"calc-{index}")[1]
        for index, calculation in enumerate(package.record.calcs)
    ]
    document = theme.render(
        "document.html",
        calculations=calculations,
        styles=theme.stylesheet(*_STYLESHEETS),
        **front_context(package),
    )
    return str(document).replace("<style>", f"<style>\n{_embedded_fonts(document)}\n", 1) + "\n"


def notebook(calculation: Calculation) -> str:
    """A fragment in one column. Its styles reach nothing outside it, and its anchors are its own."""
    theme = Theme(Package(Record(project=Details(title="Notebook", style="portrait"), calcs=[])), "html")
    anchor = "calc-" + hashlib.sha256(repr(calculation).encode()).hexdigest()[:8]
    _, markup = render_calculation(theme, "calculation.html", calculation, anchor)
    styles = theme.stylesheet("sheet.css", "geometry.css", "screen.css")
    return f'<div class="calcsheets notebook"><style>{_embedded_fonts(markup)}\n{styles}</style>{markup}</div>'

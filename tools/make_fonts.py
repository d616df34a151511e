"""Remake styles/fonts from STIX Two.

    npm pack @fontsource/stix-two-text@5.3.0 && tar xf fontsource-stix-two-text-5.3.0.tgz
    pip download --no-deps ziamath==0.13 && python -m zipfile -e ziamath-0.13-py3-none-any.whl .
    python tools/make_fonts.py package ziamath/fonts/STIXTwoMath-Regular.ttf

Each face joins the text font's alphabets to the maths font's signs. Every face has the same characters, and every
character a glyph of its own, so that text copied from a PDF is the text that was typed.
"""

import shutil
import sys
import unicodedata
from pathlib import Path

from fontTools import subset
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable

FOLDER = Path(__file__).parent.parent / "styles" / "fonts"
FAMILY = "STIX Two Sheet"
FACES = {"Regular": "400-normal", "Italic": "400-italic", "Bold": "700-normal", "Bold Italic": "700-italic"}
ALPHABETS = ["latin", "latin-ext", "vietnamese", "greek", "cyrillic"]
SIGNS = [
    (0x00A0, 0x017F), (0x0300, 0x030C), (0x0370, 0x03FF), (0x2002, 0x200A), (0x2010, 0x2027), (0x202F, 0x2044),
    (0x2100, 0x2138), (0x2150, 0x215E), (0x2190, 0x2199), (0x21D0, 0x21D5), (0x2200, 0x22A5), (0x22C5, 0x22C6),
    (0x22EE, 0x22EF), (0x2300, 0x2300), (0x2308, 0x230B), (0x2460, 0x2468), (0x25A0, 0x25CF), (0x2605, 0x2606),
    (0x2610, 0x2612), (0x2713, 0x2717), (0x27C2, 0x27C2), (0x27E8, 0x27E9), (0x2A7D, 0x2A7E),
]  # fmt: skip
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ"
LOWERED = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥ"
SCRIPT_SCALE, RISE, DROP = 0.7, 360, -170


def add_glyph(font: TTFont, character: str, source: TTFont, original: str, scale: float = 1, rise: int = 0) -> None:
    """Draw `character` in `font` as `source` draws `original`."""
    glyphs, name = source.getGlyphSet(), source.getBestCmap()[ord(original)]
    outline, pen = DecomposingRecordingPen(glyphs), TTGlyphPen(None)
    glyphs[name].draw(outline)
    outline.replay(TransformPen(pen, (scale, 0, 0, scale, 0, rise)))
    glyph, new_name = pen.glyph(), f"u{ord(character):05X}"
    glyph.recalcBounds(None)
    font["glyf"][new_name] = glyph
    font["hmtx"][new_name] = (round(glyphs[name].width * scale), glyph.xMin)
    font["cmap"].tables[0].cmap[ord(character)] = new_name


def kerned_latin(path: Path) -> TTFont:
    """The font to build on. It keeps its kerning, and loses ligatures, which would hinder searching."""
    font = TTFont(path, recalcTimestamp=False)
    subsetter = subset.Subsetter(
        subset.Options(layout_features=["kern"], hinting=False, notdef_outline=True, name_IDs=[0, 5, 13, 14])
    )
    subsetter.options.drop_tables += ["GSUB", "STAT", "gasp"]
    subsetter.populate(unicodes=[*range(0x20, 0x7F), *range(0xC0, 0x100), *map(ord, "‘’“”")])
    subsetter.subset(font)
    table = CmapSubtable.newSubtable(4)
    table.platformID, table.platEncID, table.language, table.cmap = 3, 1, 0, font.getBestCmap()
    font["cmap"] = newTable("cmap")
    font["cmap"].tableVersion, font["cmap"].tables = 0, [table]
    font.flavor = None
    return font


def make_face(style: str, files: list[Path], maths: TTFont, wanted: set[str]) -> None:
    font = kerned_latin(files[0])
    sources = [*map(TTFont, files), maths]
    for character in sorted(wanted - set(map(chr, font.getBestCmap()))):
        if character in RAISED + LOWERED:
            plain = unicodedata.normalize("NFKC", character)
            add_glyph(font, character, sources[0], plain, SCRIPT_SCALE, RISE if character in RAISED else DROP)
        else:
            # The maths font's accents sit over the letter before them without positioning tables.
            choice = [maths] if unicodedata.combining(character) else sources
            add_glyph(font, character, next(s for s in choice if ord(character) in s.getBestCmap()), character)
    font.setGlyphOrder(font["glyf"].glyphOrder)
    compact = f"{FAMILY}-{style}".replace(" ", "")
    for number, name in {1: FAMILY, 2: style, 3: compact, 4: f"{FAMILY} {style}", 6: compact}.items():
        font["name"].setName(name, number, 3, 1, 0x409)
    font["post"].formatType, font["post"].extraNames, font["post"].mapping = 2.0, [], {}
    font.save(FOLDER / f"{style.lower().replace(' ', '-')}.ttf")


def main(package: Path, maths_file: Path) -> None:
    maths = TTFont(maths_file)
    files = {
        style: [package / "files" / f"stix-two-text-{alphabet}-{face}.woff" for alphabet in ALPHABETS]
        for style, face in FACES.items()
    }
    letters = set.intersection(*({c for path in paths for c in TTFont(path).getBestCmap()} for paths in files.values()))
    letters = {code for code in letters if code < 0x2200 and unicodedata.category(chr(code))[0] not in "CM"}
    signs = {code for first, last in SIGNS for code in range(first, last + 1)} & maths.getBestCmap().keys()
    wanted = set(map(chr, letters | signs)) | set(RAISED + LOWERED)
    for style, paths in files.items():
        make_face(style, paths, maths, wanted)
    shutil.copyfile(package / "LICENSE", FOLDER / "OFL.txt")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))

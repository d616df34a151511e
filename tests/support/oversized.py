"""Projects that pass each limit, or come as near to it as they can. `tools/measure_limits.py` times their refusal."""

import io
import struct
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from calcsheets.project import limits
from tests.support.command import HEAD, calc, examples, save

SCHEDULE = '[[schedule]]\ntype = "lintel"\nfile = "{}"\nwidth = "190 mm"\nblock_strength = "15 MPa"\n'
HEADER = ["id", "opening (m)", "depth (mm)", "bars"]
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_KIND = "application/vnd.openxmlformats-officedocument.spreadsheetml"


@dataclass
class Case:
    write: object
    """Writes job.toml and its files in the current folder."""
    message: str
    command: str = "check"


def _sparse(name, size):
    with Path(name).open("wb") as file:
        file.truncate(size)
    return name


def _with(key, name, data):
    Path(name).write_bytes(data)
    save(calc(), head=f'{HEAD}{key} = ["{name}"]\n')


def _attached(count, size):
    save(calc(), head=f"{HEAD}attachments = {[_sparse(f'{n}.bin', size) for n in range(count)]}\n")


def _text(body):
    Path("s.csv").write_text(",".join(HEADER) + "\n" + body, encoding="utf-8")
    save(SCHEDULE.format("s.csv"))


def _row(cells):
    return "<row>" + "".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in cells) + "</row>"


def _book(rows, after="", sheets=1, parts=None):
    numbers = range(1, sheets + 1)
    types = f'<Override PartName="/xl/workbook.xml" ContentType="{_KIND}.sheet.main+xml"/>'
    names = "".join(f'<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>' for n in numbers)
    links = "".join(f'<Relationship Id="r{n}" Type="{_OFFICE}/worksheet" Target="{n}.xml"/>' for n in numbers)
    sheet = f"<worksheet {_MAIN}><sheetData>{_row(HEADER)}{rows}</sheetData>{after}</worksheet>"
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">{types}</Types>',
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_OFFICE}"><sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>',
        **{f"xl/{n}.xml": sheet for n in numbers},
        **(parts or {}),
    }
    with zipfile.ZipFile("s.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    save(SCHEDULE.format("s.xlsx"))


def _png(side):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    file = io.BytesIO()
    file.write(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0)))
    file.write(chunk(b"IDAT", zlib.compress(bytes((side // 8 + 1) * side))) + chunk(b"IEND", b""))
    return file.getvalue()


def _svg(body):
    _with("sketches", "a.svg", f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{body}</svg>'.encode())


def _own(formula):
    code = "from calcsheets import *\nclass In(Inputs): pass\n@calculation('own', 'Own')\ndef own(sheet, inputs: In):\n"
    Path("own.py").write_text(f"{code}    x = sheet.given('x', 2)\n    {formula}\n    sheet.step('y', x)\n", "utf-8")
    save(calc("A", {"type": "own"}), head=f'{HEAD}python = "own.py"\n')


def _fire_wall(**changes):
    save(calc("F1", examples("fire-wall"), **changes))


def _tries(count):
    return {"try": [f"{290 + n} mm" for n in range(count)]}


def _circles(count):
    """Each calculation links to the next and to the one before."""
    table = '[[calc]]\nid = "L{}"\ntype = "lintel"\nload_down = "from L{}.a"\nload_up = "from L{}.a"\n'
    save(*(table.format(n, (n + 1) % count, (n - 1) % count) for n in range(count)))


_FULL = limits.PROJECT_FILE_BYTES - 1000
_CHASE = {"direction": "vertical", "length": "1.2 m", "depth": "20 mm", "width": "40 mm", "position": "1.0 m"}
_ROW = "L1,3,390,N16\n"
_CELLS = (limits.WORKBOOK_XML_BYTES - 10_000) // len("<c><v>1</v></c>")
_MERGED = '<mergeCells><mergeCell ref="A2:GR9000"/></mergeCells>'

CASES = {
    "project file": Case(lambda: _sparse("job.toml", 10**9), "over the limit of 1 MB"),
    "nesting": Case(lambda: save(f"x = {'[' * 400_000}{']' * 400_000}"), "nested 16 deep at most"),
    "dotted key": Case(lambda: save(f"x{'.x' * 400_000} = 1"), "nested 16 deep at most"),
    "long number": Case(lambda: save(f"x = {'9' * _FULL}"), "thousands of digits"),
    "list items": Case(lambda: save(calc(depth=[1] * 300_000)), "1000 values at most"),
    "unknown keys": Case(lambda: save(calc(), *(f"k{n}=1\n" for n in range(100_000))), "1000 values at most"),
    "unknown tables": Case(lambda: save(calc(), *(f"[k{n}]\n" for n in range(100_000))), "1000 values at most"),
    "unknown details": Case(lambda: save(*(f"k{n}=1\n" for n in range(100_000)), calc()), "1000 values at most"),
    "faulty lines": Case(lambda: save(calc(), *(f"k{n} = 3 m\n" for n in range(60_000))), "need quotes"),
    "circles": Case(lambda: _circles(limits.CALCULATIONS), "stops at 200 errors"),
    "calculations": Case(lambda: save(*map(calc, range(limits.CALCULATIONS + 1))), "5000 calculations at most"),
    "id": Case(lambda: save(calc("x" * _FULL)), "40 characters at most"),
    "title": Case(lambda: save(calc(title="x" * 201)), "200 characters at most"),
    "remarks": Case(lambda: save(calc(remarks="x" * 5001)), "5000 characters at most"),
    "quantity": Case(lambda: save(calc(depth="1" * _FULL)), "80 characters long at most"),
    "power tower": Case(lambda: save(calc(depth="9**9**9 mm")), "cannot read '9**9**9 mm'"),
    "bars": Case(lambda: save(calc(bars="1" * _FULL)), "as bars"),
    "FRL": Case(lambda: _fire_wall(frl="9" * 900_000), "40 characters long at most"),
    "chases": Case(lambda: _fire_wall(chases=[_CHASE] * 100), "12 chases at most"),
    "control joints": Case(lambda: _fire_wall(control_joints=[{"position": "1.5 m"}] * 400), "12 control"),
    "combinations": Case(lambda: save(calc(depth=_tries(300), width=_tries(300))), "over 1000 combinations"),
    "all combinations": Case(
        lambda: save(*(calc(n, depth=_tries(40), width=_tries(25)) for n in range(101))), "100000 combinations at most"
    ),
    "code file": Case(lambda: save(calc(), head=f'{HEAD}python = "{_sparse("a.py", 10**9)}"\n'), "limit of 1 MB"),
    "expression depth": Case(lambda: _own("for _ in range(10_000): x = sqrt(x)"), "more than 60 deep"),
    "symbol": Case(lambda: _own("sheet.step('y' * 10**6, x)"), "is not a symbol"),
    "attachment": Case(lambda: _attached(1, 10**9), "limit of 50 MB"),
    "all attachments": Case(lambda: _attached(12, limits.FILE_BYTES - 1000), "200 MB at most"),
    "files": Case(lambda: _attached(limits.FILES, 1), "500 files"),
    "schedule": Case(lambda: save(SCHEDULE.format(_sparse("s.csv", 10**9))), "limit of 10 MB"),
    "rows": Case(lambda: _text(_ROW * 99_000), "5100 rows at most"),
    "rows in all": Case(lambda: (_text(_ROW * 3000), save(SCHEDULE.format("s.csv") * 999)), "5000 calculations"),
    "characters": Case(lambda: _text("x," * 4_900_000), "2000000 characters at most"),
    "lines": Case(lambda: _text("\r\n" * 1_900_000 + _ROW), "100000 lines at most"),
    "columns": Case(lambda: _text('"x",' * 490_000), "200 columns"),
    "cells": Case(lambda: _text(("x," * 199 + "x\n") * 4900), "100000 cells at most"),
    "long cell": Case(lambda: _text("x" * 1_900_000), "far too long"),
    "unpacked workbook": Case(lambda: _book("", parts={"xl/a.bin": b"x" * 60_000_000}), "50 MB in all"),
    "workbook markup": Case(lambda: _book(" " * 9_000_000), "unpacked, a workbook can hold"),
    "workbook parts": Case(lambda: _book("", sheets=limits.WORKBOOK_PARTS), "unpacked, a workbook can hold"),
    "workbook rows": Case(lambda: _book(_row(_ROW.split(",")) * 6000), "5100 rows at most"),
    "workbook cells": Case(
        lambda: _book(f"<row>{'<c><v>1</v></c>' * 100}</row>" * (_CELLS // 101)), "100000 cells at most"
    ),
    "one long row": Case(lambda: _book(f"<row>{'<c/>' * 1_900_000}</row>"), "100000 cells at most"),
    "far cells": Case(lambda: _book('<row><c r="XFD2"/></row>' * 60, sheets=30), "too large"),
    "far rows": Case(lambda: _book('<row r="1048576"><c/></row>', sheets=900), "too large"),
    "merged cells": Case(lambda: _book(_row(["L1"]) * 5000, _MERGED * 999), "too many merged cells"),
    "text page": Case(lambda: _with("pages", "a.md", b"x " * 200_000), "200 kB", "build"),
    "image file": Case(lambda: _with("sketches", "a.png", _png(8) + bytes(21_000_000)), "than 20 MB", "build"),
    "pixels": Case(lambda: _with("sketches", "a.png", _png(8000)), "40 million pixels", "build"),
    "SVG file": Case(lambda: _svg(" " * 6_000_000), "than 5 MB", "build"),
    "SVG elements": Case(lambda: _svg("<g/>" * 1_200_000), "elements", "build"),
    "SVG depth": Case(lambda: _svg("<g>" * 600_000 + "</g>" * 600_000), "deep", "build"),
    "PDF": Case(lambda: _sparse("job.toml", 10**9), "500 MB", "verify"),
}

"""Alters an issued PDF as someone with a PDF editor could."""

import hashlib
import io
import json
import re

import pdfplumber
from pypdf import PdfWriter
from pypdf.generic import ArrayObject, ByteStringObject, NameObject, StreamObject, TextStringObject

from calcsheets.render.fonts import face


class Forgery:
    def __init__(self, path, incremental=False):
        self.path = path
        self.pdf = PdfWriter(path, incremental=True) if incremental else PdfWriter(clone_from=path)
        self.root = self.pdf.root_object

    def save(self, path):
        self.pdf.write(path)
        return path

    def sheet_with(self, text):
        """The number of the first sheet that shows some text, as another PDF library reads it."""
        with pdfplumber.open(io.BytesIO(self.path.read_bytes())) as pdf:
            shown = ("".join(char["text"] for char in page.chars) for page in pdf.pages)
            return next(at for at, page in enumerate(shown, 1) if "".join(text.split()) in "".join(page.split()))

    def contents(self, sheet):
        return self.pdf.pages[sheet - 1]["/Contents"].get_object()

    def retype(self, sheet, old, new, style="regular", which=0):
        """Replace one showing of some text with the same number of glyphs."""
        before, after = ([b"%04x" % face(style).glyphs[letter].id for letter in text] for text in (old, new))
        between = rb"((?:>-?\d*<|>-?\d*\] TJ\n(?:[^<]*)<)?)"
        stream = self.contents(sheet)
        data = stream.get_data()
        match = list(re.finditer(between.join(before), data))[which]
        typed = b"".join(glyph + gap for glyph, gap in zip(after, [*match.groups(), b""], strict=True))
        stream.set_data(data[: match.start()] + typed + data[match.end() :])
        return self

    def draw(self, sheet, operators):
        stream = self.contents(sheet)
        stream.set_data(b"q\n" + stream.get_data() + b"\nQ\n" + operators)
        return self

    def reorder(self, order):
        """`order` lists the sheets to keep, counted from 1."""
        pages = self.root["/Pages"]
        pages[NameObject("/Kids")] = ArrayObject(pages["/Kids"][sheet - 1] for sheet in order)
        pages[NameObject("/Count")] = type(pages["/Count"])(len(order))
        return self

    def renew_digests(self):
        streams = (page.get_object()["/Contents"].get_object() for page in self.root["/Pages"]["/Kids"])
        digests = (TextStringObject(hashlib.sha256(stream.get_data()).hexdigest()) for stream in streams)
        self.root["/CalcsheetsDigests"][NameObject("/Pages")] = ArrayObject(digests)
        return self

    def attachment(self, name) -> StreamObject:
        names = self.root["/Names"]["/EmbeddedFiles"]["/Names"]
        return names[names.index(name) + 1].get_object()["/EF"]["/F"]

    def replace(self, name, data):
        stream = self.attachment(name)
        stream.set_data(data)
        stream["/Params"][NameObject("/CheckSum")] = ByteStringObject(hashlib.md5(data).digest())
        return self

    def edit_record(self, change):
        record = json.loads(self.attachment("record.json").get_data())
        change(record)
        return self.replace("record.json", json.dumps(record).encode())

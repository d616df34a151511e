"""Opens an issued PDF. Nothing in it is trusted: sizes are bounded, and whatever cannot be read is refused."""

import hashlib
import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pypdf
from pypdf.errors import LimitReachedError
from pypdf.generic import StreamObject

from ..core.errors import CalcError
from ..core.record import Package, Record
from ..render.attachments import MAX_FILE_BYTES, MAX_TOTAL_BYTES, RECORD_NAME, attachment_name
from .records import read_record
from .sources import read_bytes

MAX_PDF_BYTES = 500_000_000
MAX_ATTACHMENTS = 5_000
MAX_STREAM_BYTES = 75_000_000


@dataclass
class Issued:
    path: Path
    data: bytes
    pdf: pypdf.PdfReader
    record: Record
    attachments: dict[str, bytes]
    """By their names in the PDF, with the record."""
    record_is_intact: bool
    """Whether the record still has the checksum that it was attached with."""

    @property
    def package(self) -> Package:
        names = {file.path: attachment_name(file.path) for file in self.record.files}
        found = {path: self.attachments[name] for path, name in names.items() if name in self.attachments}
        return Package(self.record, found)

    def file_faults(self) -> list[str]:
        """Each file that the record lists, and that is not attached as it was built."""
        contents = self.package.contents
        faults = []
        for file in self.record.files:
            data = contents.get(file.path)
            if data is None:
                faults.append(f"{file.path}: the record lists it, but it is not attached")
            elif (len(data), hashlib.sha256(data).hexdigest()) != (file.size, file.sha256):
                faults.append(f"{file.path}: it is not the file that the package was built from (its digest differs)")
        return faults


def field(holder: Any, key: str, default: Any = None) -> Any:
    """An entry of a PDF dictionary, with its reference followed."""
    value = holder.get(key) if isinstance(holder, dict) else None
    value = value if value is None else value.get_object()
    return default if value is None or isinstance(value, pypdf.generic.NullObject) else value


def items(holder: Any, key: str) -> list[Any]:
    """The members of an array in a PDF dictionary. A lone object counts as an array of one."""
    value = field(holder, key, [])
    return [member.get_object() for member in (value if isinstance(value, list) else [value])]


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Bound what pypdf may unpack, and turn its failures into refusals. It parses lazily, so wrap every use."""
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with pypdf.apply_configuration(zlib_maximum_output_length=MAX_STREAM_BYTES, jbig2dec_binary=None):
            yield
    except CalcError:
        raise
    except LimitReachedError as error:
        raise CalcError(
            f"{path}: a part of it is far larger than calcsheets ever writes ({str(error)[:120]})."
        ) from None
    except Exception as error:  # A damaged file can raise any type from deep in the parser.
        raise CalcError(f"{path}: the PDF is damaged ({str(error)[:120]}). Ask for a new copy.") from error
    finally:
        logger.setLevel(level)


def check_size(size: int, limit: int, what: str) -> None:
    """For use inside `reading`, which names the file."""
    if size > limit:
        raise LimitReachedError(f"{what} is over the limit of {limit:,}")


def open_issued(path: Path) -> Issued:
    data = read_bytes(path, MAX_PDF_BYTES)
    if not data.startswith(b"%PDF-"):
        raise CalcError(f"{path}: it is not a PDF. Give a PDF that calcsheets built.")
    if not data[-1024:].rstrip(b"\0\t\n\f\r ").endswith(b"%%EOF"):
        raise CalcError(f"{path}: the PDF is truncated, or has something after its end. Ask for a new copy.")
    with reading(path):
        pdf = _Reader(io.BytesIO(data), strict=True)
        if pdf.is_encrypted:
            raise CalcError(f"{path}: the PDF is encrypted, which an issued package never is. Ask for the original.")
        listed = _specifications(pdf)
        if RECORD_NAME not in dict(listed):
            raise CalcError(
                f"{path}: it carries no calcsheets record. Either another program made it, or it was printed or "
                "merged, which drops attachments. Ask for the PDF as calcsheets built it."
            )
        attachments = _attachments(path, listed)
        checksum = field(field(_streams(dict(listed)[RECORD_NAME])[0], "/Params"), "/CheckSum")
        intact = hashlib.md5(attachments[RECORD_NAME], usedforsecurity=False).digest()
        is_intact = getattr(checksum, "original_bytes", None) == intact
    try:
        return Issued(path, data, pdf, read_record(attachments[RECORD_NAME]), attachments, is_intact)
    except CalcError as error:
        raise CalcError(f"{path}: {error}") from None


class _Reader(pypdf.PdfReader):
    def _handle_encryption(self, password: str | bytes | None) -> None:
        """An encrypted file is refused, so never start on its cipher, which may need a library that is missing."""


def _specifications(pdf: pypdf.PdfReader) -> list[tuple[str, Any]]:
    """The name and file specification of each attachment, from the name tree and from the associated files."""
    found = []
    nodes = [field(field(pdf.root_object, "/Names"), "/EmbeddedFiles")]
    for node in nodes:
        pairs = items(node, "/Names")
        found += [(str(name), specification) for name, specification in zip(pairs[::2], pairs[1::2], strict=True)]
        nodes += items(node, "/Kids")
        check_size(len(nodes) + len(found), MAX_ATTACHMENTS, "the list of attachments")
    known = {id(specification) for _, specification in found}
    others = [specification for specification in items(pdf.root_object, "/AF") if id(specification) not in known]
    return found + [(str(field(specification, "/UF", "")), specification) for specification in others]


def _streams(specification: Any) -> list[StreamObject]:
    streams = (reference.get_object() for reference in specification["/EF"].values())
    return list({id(stream): stream for stream in streams}.values())


def _attachments(path: Path, listed: list[tuple[str, Any]]) -> dict[str, bytes]:
    attachments: dict[str, bytes] = {}
    room = MAX_TOTAL_BYTES + MAX_STREAM_BYTES
    # Sizes come first, with nothing kept, so that many large files cannot fill the memory before they are refused.
    for name, specification in listed:
        limit = MAX_STREAM_BYTES if name == RECORD_NAME else MAX_FILE_BYTES
        for stream in _streams(specification):
            try:
                with pypdf.apply_configuration(zlib_maximum_output_length=limit + 1):
                    size = len(unpacked(stream))
            except LimitReachedError:
                size = limit + 1
            room -= size
            if size > limit or room < 0:
                raise CalcError(
                    f"{path}: its attachment {name[:80]} is too large. The limits are {limit / 1e6:g} MB for that "
                    f"file and {MAX_TOTAL_BYTES / 1e6:g} MB in all. Ask for the PDF as calcsheets built it."
                )
    for name, specification in listed:
        for data in map(unpacked, _streams(specification)):
            if attachments.setdefault(name, data) != data:
                raise CalcError(f"{path}: two different attachments are named {name[:80]}. Ask for a new copy.")
    return attachments


def unpacked(stream: StreamObject) -> bytes:
    """A stream's data. Unlike `get_data`, this keeps no copy."""
    return pypdf.filters.decode_stream_data(stream)

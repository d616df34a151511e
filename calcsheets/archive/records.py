"""Reads a record that may be damaged, hostile or newer than this program."""

import re
from functools import cache
from typing import Any

from pydantic import ValidationError
from pydantic_core import SchemaValidator

from ..core.errors import CalcError
from ..core.record import FORMAT, Record
from .names import clipped, one_line

MAX_RECORD_ITEMS = 6_000_000
_OPENING = re.compile(rb'\s{0,99}\{\s{0,99}"format"\s{0,99}:\s{0,99}([0-9]{1,6})\s{0,99}[,}]')


def read_record(data: bytes) -> Record:
    """The record in some JSON. The error's message follows the name of the file that carried it."""
    if opening := _OPENING.match(data):
        _check_format(int(opening[1]))
    if sum(map(data.count, (b",", b"{", b"["))) > MAX_RECORD_ITEMS:
        raise CalcError(f"its record has more than {MAX_RECORD_ITEMS:,} items. Issue the package in parts.")
    try:
        record: Record = _validator().validate_json(data)
    except ValidationError as error:
        faults = error.errors(include_url=False, include_context=False)
    else:
        return record
    for fault in faults:
        if fault["loc"] == ("format",) and type(fault["input"]) is int and fault["input"] < 10**6:
            _check_format(fault["input"])
    place, fault_text = (
        clipped(one_line(text), 200) for text in (".".join(map(str, faults[0]["loc"])), faults[0]["msg"])
    )
    raise CalcError(
        f"its record cannot be read{f' at {place}' if place else ''} ({fault_text}). Either it is damaged "
        "or a later calcsheets made it: upgrade calcsheets, or ask for a new copy."
    )


def _check_format(number: int) -> None:
    if number > FORMAT:
        raise CalcError(
            f"its record is in format {number}, and this version of calcsheets reads up to format {FORMAT}. "
            "Upgrade calcsheets."
        )


@cache
def _validator() -> SchemaValidator:
    """The record's own validator, but stopping at a list's first fault: a million faults would fill the memory."""
    Record.model_rebuild()
    return SchemaValidator(_failing_fast(Record.__pydantic_core_schema__), _use_prebuilt=False)


def _failing_fast(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_failing_fast(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    copy = {key: _failing_fast(part) for key, part in schema.items()}
    return copy | {"fail_fast": True} if schema.get("type") in ("list", "tuple") else copy

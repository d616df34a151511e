"""Reads a record that may be damaged, hostile or newer than this program."""

from functools import cache
from typing import Any

from pydantic import ValidationError
from pydantic_core import SchemaValidator

from ..core.errors import CalcError
from ..core.record import FORMAT, Record

MAX_RECORD_ITEMS = 6_000_000


def read_record(data: bytes) -> Record:
    """The record in some JSON. The error's message follows the name of the file that carried it."""
    if sum(map(data.count, (b",", b"{", b"["))) > MAX_RECORD_ITEMS:
        raise CalcError(f"its record has more than {MAX_RECORD_ITEMS:,} items. Issue the package in parts.")
    try:
        record: Record = _validator().validate_json(data)
    except ValidationError as error:
        faults = error.errors(include_url=False, include_context=False)
    else:
        return record
    for fault in faults:
        if fault["loc"] == ("format",) and type(fault["input"]) is int and FORMAT < fault["input"] < 10**6:
            raise CalcError(
                f"its record is in format {fault['input']}, and this version of calcsheets reads up to format "
                f"{FORMAT}. Upgrade calcsheets."
            )
    place = ".".join(map(str, faults[0]["loc"]))[:200]
    raise CalcError(
        f"its record cannot be read{f' at {place}' if place else ''} ({faults[0]['msg'][:200]}). Either it is damaged "
        "or a later calcsheets made it: upgrade calcsheets, or ask for a new copy."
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

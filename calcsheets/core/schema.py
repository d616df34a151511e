"""The base of every part of the record.

The parts are plain dataclasses, which are cheap to make. Pydantic validates them when a record is read.
"""

from collections.abc import Callable
from typing import Any, ClassVar

from pydantic import ConfigDict
from pydantic_core import core_schema

STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)


class Part:
    __slots__ = ()
    __pydantic_config__: ClassVar[ConfigDict] = STRICT


def text_schema(parse: Callable[[Any], object], max_length: int | None = None) -> core_schema.CoreSchema:
    """For an input type that a project file writes as text, such as a quantity or a set of bars."""
    return core_schema.no_info_plain_validator_function(
        parse,
        json_schema_input_schema=core_schema.str_schema(max_length=max_length),
        serialization=core_schema.to_string_ser_schema(when_used="json-unless-none"),
    )

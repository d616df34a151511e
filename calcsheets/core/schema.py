"""The base of every part of the record.

The parts are plain dataclasses, which are cheap to make. Pydantic validates them when a record is read.
"""

from typing import ClassVar

from pydantic import ConfigDict

STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)


class Part:
    __slots__ = ()
    __pydantic_config__: ClassVar[ConfigDict] = STRICT

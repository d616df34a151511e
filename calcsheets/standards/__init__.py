"""The built-in calculations: engineering, written on a Sheet.

A type is found by its file's name: "fire-wall" is the `CalcType` in some standard's fire_wall.py, and the design
tables "fire" are `TABLES` in fire_tables.py. So one calculation loads without the others.
"""

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from ..core.types import CalcType, DesignTables


@cache
def _modules() -> dict[str, str]:
    files = sorted(Path(__file__).parent.glob("*/[a-z]*.py"))
    return {file.stem.replace("_", "-"): f"{__name__}.{file.parent.name}.{file.stem}" for file in files}


@cache
def built_in(name: str) -> CalcType[Any] | None:
    """The built-in type of that name, if there is one."""
    members = vars(import_module(_modules()[name])).values() if name in _modules() else ()
    return next((member for member in members if isinstance(member, CalcType) and member.name == name), None)


def built_ins() -> list[CalcType[Any]]:
    return [found for name in _modules() if (found := built_in(name))]


def table_names() -> list[str]:
    return sorted(name.removesuffix("-tables") for name in _modules() if name.endswith("-tables"))


def design_tables(name: str) -> DesignTables:
    """The design tables of one of `table_names()`."""
    tables: DesignTables = import_module(_modules()[f"{name}-tables"]).TABLES
    return tables

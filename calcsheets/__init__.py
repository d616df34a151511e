"""Unit-aware engineering calculations that record their working and print it as a design sheet.

The names in `__all__` are the public interface. They load on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .core.entries import Column
    from .core.errors import CalcError
    from .core.functions import ceil, cos, exp, floor, ln, log10, maximum, minimum, pi, sin, sqrt, tan
    from .core.inputs import Inputs, measured, number, option
    from .core.measures import Measure
    from .core.references import Source
    from .core.types import calculation
    from .core.values import Value, literal
    from .sheet import Sheet

__all__ = [
    "CalcError", "Column", "Inputs", "Measure", "Sheet", "Source", "Value", "calculation", "ceil", "cos", "exp",
    "floor", "literal", "ln", "log10", "maximum", "measured", "minimum", "number", "option", "pi", "sin", "sqrt", "tan",
]  # fmt: skip

_HOMES = {
    "CalcError": ".core.errors",
    "Column": ".core.entries",
    "Measure": ".core.measures",
    "Sheet": ".sheet",
    "Source": ".core.references",
    "calculation": ".core.types",
    **dict.fromkeys(("Value", "literal"), ".core.values"),
    **dict.fromkeys(("Inputs", "measured", "number", "option"), ".core.inputs"),
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'calcsheets' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, ".core.functions"), __name__), name)


def __dir__() -> list[str]:
    return __all__

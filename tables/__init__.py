"""Jordan's geodetic tables of 1896, correctly rounded, typeset and proofread.

The names in `__all__` are the public interface. The modules are not part of it.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from . import solve
    from .analysis.compare import compare
    from .analysis.explain import explain
    from .analysis.identify import identify
    from .approximation import Approximation, approximate
    from .editions import Edition, edition
    from .errors import InputError, InputWarning, UndefinedError
    from .geodesy.ellipsoids import Ellipsoid
    from .library import Table, invert, table, value, values
    from .proofread.check import check
    from .volumes import build

# Imported on first use, so that a single value does not wait for the proofreader.
_HOMES = {
    "Approximation": "approximation",
    "Edition": "editions",
    "Ellipsoid": "geodesy.ellipsoids",
    "InputError": "errors",
    "InputWarning": "errors",
    "Table": "library",
    "UndefinedError": "errors",
    "approximate": "approximation",
    "build": "volumes",
    "check": "proofread.check",
    "compare": "analysis.compare",
    "edition": "editions",
    "explain": "analysis.explain",
    "identify": "analysis.identify",
    "invert": "library",
    "table": "library",
    "value": "library",
    "values": "library",
}

__all__ = [
    "Approximation",
    "Edition",
    "Ellipsoid",
    "InputError",
    "InputWarning",
    "Table",
    "UndefinedError",
    "approximate",
    "build",
    "check",
    "compare",
    "edition",
    "explain",
    "identify",
    "invert",
    "solve",
    "table",
    "value",
    "values",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "solve":
            return import_module(".solve", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

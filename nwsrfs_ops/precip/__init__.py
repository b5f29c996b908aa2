"""Diagnoses of the form of precipitation, as functions on arrays, and readers of soundings and disdrometer files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .forms import Form

# Imported on first use, so that reading a deck does not load the compiler. No module may share a name listed here.
_MODULES = {
    "Form": "forms",
}

__all__ = [
    "Form",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)

"""The hydrology, as functions on arrays. They compute in float32, in the legacy's order of operations."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .rain_snow import rain_snow_elevation

# Imported on first use, so that reading a deck does not load the compiler behind the sequential models.
_MODULES = {
    "rain_snow_elevation": "rain_snow",
}

__all__ = [
    "rain_snow_elevation",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)

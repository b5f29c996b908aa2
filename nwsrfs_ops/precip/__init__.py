"""Diagnoses of the form of precipitation, as functions on arrays, and readers of soundings and disdrometer files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .forms import Form
    from .profile_methods.diagnosis import Candidates, ProfileTypes, profile_types

# Imported on first use, so that reading a deck does not load the compiler. No module may share a name listed here.
_MODULES = {
    "Candidates": "profile_methods.diagnosis",
    "ProfileTypes": "profile_methods.diagnosis",
    "profile_types": "profile_methods.diagnosis",
    "Form": "forms",
}

__all__ = [
    "Candidates",
    "Form",
    "ProfileTypes",
    "profile_types",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)

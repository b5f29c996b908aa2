"""Read, check, run and convert NWSRFS card decks.

The public interface is what this module, `hydro`, `precip` and `plugin` list in `__all__`. Other modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .core.version import __version__ as __version__

if TYPE_CHECKING:
    from .api.batch import Batch, run_batch
    from .api.comparison import Comparison, compare_outputs
    from .api.conversion import Conversion, convert_files
    from .api.deck import Deck, parse_deck, read_deck
    from .api.ensemble import Ensemble, run_ensemble
    from .api.prepared import PreparedDeck
    from .api.regression import Regression, run_regression
    from .api.result import Result
    from .api.scores import flow_scores
    from .api.series import read_series
    from .api.templates import operation_template
    from .core.messages import InputError, Message
    from .deck.parameters.facts import ParameterFacts
    from .files.table.options import table_options
    from .hydro.rain_snow import rain_snow_elevation
    from .operations.ratings.rating import Rating
    from .studies.regression.verdict import Verdict

# Imported on first use, so that the command line starts quickly.
_MODULES = {
    "Batch": "api.batch",
    "Comparison": "api.comparison",
    "Conversion": "api.conversion",
    "Deck": "api.deck",
    "Ensemble": "api.ensemble",
    "InputError": "core.messages",
    "Message": "core.messages",
    "ParameterFacts": "deck.parameters.facts",
    "PreparedDeck": "api.prepared",
    "Rating": "operations.ratings.rating",
    "Regression": "api.regression",
    "Result": "api.result",
    "Verdict": "studies.regression.verdict",
    "compare_outputs": "api.comparison",
    "convert_files": "api.conversion",
    "flow_scores": "api.scores",
    "parse_deck": "api.deck",
    "operation_template": "api.templates",
    "rain_snow_elevation": "hydro.rain_snow",
    "read_deck": "api.deck",
    "read_series": "api.series",
    "run_batch": "api.batch",
    "run_ensemble": "api.ensemble",
    "run_regression": "api.regression",
    "table_options": "files.table.options",
}

__all__ = [
    "Batch",
    "Comparison",
    "Conversion",
    "Deck",
    "Ensemble",
    "InputError",
    "Message",
    "ParameterFacts",
    "PreparedDeck",
    "Rating",
    "Regression",
    "Result",
    "Verdict",
    "compare_outputs",
    "convert_files",
    "flow_scores",
    "operation_template",
    "parse_deck",
    "rain_snow_elevation",
    "read_deck",
    "read_series",
    "run_batch",
    "run_ensemble",
    "run_regression",
    "table_options",
]


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return list(__all__)

"""The `nextgen` target."""

from ...core.messages import Location, Message, input_error
from ...core.period import Period
from ...deck.model import Deck
from ..conversion import Conversion, DeckOptions
from .file_texts import forcing_text, namelist_text, parameter_text
from .losses import report_losses
from .running import run_zones
from .states import state_text
from .zones import basins_of

__all__ = ["to_nextgen"]


def to_nextgen(deck: Deck, options: DeckOptions) -> Conversion:
    """Parameter files, namelists, initial states and, if the deck can run, forcing. Raises InputError."""
    place, basins = Location(str(deck.path)), basins_of(deck)
    if not basins:
        text = "The deck has no SNOW-17 or SAC-SMA, and nothing else goes to NextGen."
        raise input_error(text, place, "Choose another target, such as toml.")
    conversion, zones = Conversion(), [zone for basin in basins for zone in basin.zones]
    outcome = run_zones(deck, zones, options, conversion)
    own_period = deck.period and Period.of_days(deck.period.first, deck.period.last, options.clock)
    period = outcome.plan.period if outcome else own_period
    if period is None:
        text = "There is no run period, so start_datehr and end_datehr are 0."
        conversion.messages.append(Message("warning", text, place, "Set them in each namelist, as yyyymmddhh."))
    for basin in basins:
        conversion.files[basin.folder + basin.parameter_file] = parameter_text(basin)
        conversion.files[basin.folder + basin.namelist_file] = namelist_text(basin, period)
        for zone in basin.zones:
            conversion.files[f"{basin.folder}{basin.state_root}{zone.id}.txt"] = state_text(basin, zone, period)
        if outcome and period:
            from .forcing import Forcing

            for zone in basin.zones:
                columns = Forcing(outcome, period, zone, basin.interval).columns()
                name = f"{basin.folder}{basin.forcing_root}{zone.id}.csv"
                conversion.files[name] = forcing_text(basin, period, columns)
    report_losses(deck, zones, conversion, has_forcing=outcome is not None)
    return conversion

"""The dominant type: one vote for each method."""

from ...hydro._jit import step
from .candidates import FREEZING_RAIN, ICE_PELLETS, MISSING, RAIN, SNOW

_PRECEDENCE = (FREEZING_RAIN, ICE_PELLETS, SNOW, RAIN)


@step
def dominant(baldwin: int, revised: int, ramer: int, bourgouin: int) -> int:
    """The winners of one vote for each of Bourgouin's candidates."""
    if min(baldwin, revised, ramer, bourgouin) == MISSING:
        return MISSING
    winners = 0
    for draw in _PRECEDENCE:
        if bourgouin & draw:
            winner, most = draw, 0
            for form in _PRECEDENCE:
                votes = (baldwin == form) + (revised == form) + (ramer == form) + (draw == form)
                if votes > most:
                    winner, most = form, votes
            winners |= winner
    return winners

"""The window's rain for a changed definition."""

import numpy as np

from ...framework import Transfer
from .wording import legacy_lines

Window = tuple[np.float32, ...]

_NEW_STEP = """THE COMPUTATIONAL TIME STEP INTERVAL HAS BEEN CHANGED
DURING SEGMENT REDEFINITION.  RAIN/MELT VALUES WITHIN THE NEW STORM WINDOW STORED IN
THE NEW CARRYOVER ARRAY HAVE BEEN SET TO ZERO TO COMPENSATE FOR THESE CHANGES.
THE API OPERATION MUST NOW BE EXECUTED STARTING WITH THE OLDEST DAY OF AVAILABLE
CARRYOVER TO AVOID ERRORS IN RUNOFF CALCULATIONS."""
_LONGER = """THE NUMBER OF HOURS IN THE NEW STORM WINDOW
HAS BEEN INCREASED DURING SEGMENT REDEFINITION, BUT THE COMPUTATIONAL TIME STEP INTERVAL
HAS REMAINED CONSTANT.  THE NUMBER OF RAIN/MELT VALUES WITHIN THE NEW STORM WINDOW
OF THE NEW CARRYOVER ARRAY HAS BEEN EXPANDED WITH ZEROS TO ALLOW FOR THIS INCREASED WINDOW SIZE.
THE API OPERATION SHOULD NOW BE EXECUTED STARTING WITH THE OLDEST AVAILABLE DAY OF CARRYOVER
TO AVOID INCONSISTENCIES IN RUNOFF CALCULATIONS."""
_SHORTER = """THE NUMBER OF HOURS IN THE NEW STORM WINDOW
HAS BEEN DECREASED DURING SEGMENT REDEFINITION, BUT THE COMPUTATIONAL TIME STEP INTERVAL
HAS REMAINED CONSTANT.  THE NUMBER OF RAIN/MELT VALUES WITHIN THE NEW STORM WINDOW OF THE
NEW CARRYOVER ARRAY HAS BEEN TRUNCATED TO COMPENSATE FOR THIS DECREASED WINDOW SIZE.
NO ERRORS SHOULD OCCUR IN RUNOFF COMPUTATIONS AS A RESULT OF THIS ACTION."""
_HINT = "A storm under way may end at another time. Start the next run before it began."


def transferred_window(old: Window, periods: int, transfer: Transfer, *, same_step: bool, keeps_newest: bool) -> Window:
    """The rain of a window of `periods` steps. One that is shorter than `old` keeps its newest or its oldest steps."""
    zeros = (np.float32(0),) * periods
    if not same_step:
        text, wording, window = "The time step has changed, so the window's rain becomes 0.", _NEW_STEP, zeros
    elif periods > len(old):
        text, wording = "The window is longer, and gets steps without rain at its newest end.", _LONGER
        window = old + zeros[len(old) :]
    elif periods < len(old):
        text, wording = (
            f"The window is shorter, and keeps its {'newest' if keeps_newest else 'oldest'} steps.",
            _SHORTER,
        )
        window = old[-periods:] if keeps_newest else old[:periods]
    else:
        return old
    transfer.warning(text, *legacy_lines("WARNING", wording), hint=_HINT)
    return window

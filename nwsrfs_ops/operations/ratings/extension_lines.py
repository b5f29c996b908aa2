"""The listing's warnings about using a rating above its last point."""

import numpy as np

from ...cards.lines import AnyLine, Line


def extrapolated_line(name: str) -> Line:
    return Line("0**WARNING** STAGE/DISCHARGE VALUES HAVE BEEN EXTRAPOLATED ABOVE THE TOP OF RATING CURVE {:A8}.", name)


def unsolved_lines(name: str, flow: np.float32) -> list[AnyLine]:
    return [
        "0          *WARNING* NONCONVERGENCE OCCURED IN HYDRAULIC EXTENSION",
        Line("                    OF RATING CURVE {:A8} TO GIVEN FLOW OF {:F10.2} CMS,", name, flow),
        "                    LOGARITHMIC EXTRAPOLATION USED TO FIND ASSOC STAGE.",
    ]

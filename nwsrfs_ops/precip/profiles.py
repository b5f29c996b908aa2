"""Atmospheric columns at a row of times, whatever file they came from."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..cards.messages import Location, Message, input_error

Fields = Mapping[str, NDArray[np.float64]]


@dataclass(frozen=True, eq=False)
class Profiles:
    """Fields by their standard names, such as `temperature_k`, in the unit that the name states.

    A level field has a row for each time and its levels ascending; `height_m` is above the ground. NaN is missing,
    and fills the row of a column with fewer levels. A surface field has one value for each time.
    """

    times: NDArray[np.datetime64]
    levels: Fields
    surface: Fields
    levels_file: str = ""
    surface_file: str = ""
    warnings: tuple[Message, ...] = ()

    def require(self, method: str, *, levels: tuple[str, ...] = (), surface: tuple[str, ...] = ()) -> None:
        """Raise InputError, naming the fields that `method` needs and the files lack."""
        wanted = (
            ("level", levels, self.levels, self.levels_file),
            ("surface", surface, self.surface, self.surface_file),
        )
        for kind, names, fields, file in wanted:
            if absent := [name for name in names if name not in fields]:
                noun = "fields" if len(absent) > 1 else "field"
                text = f"{method} needs the {kind} {noun} {', '.join(absent)}, which the file lacks."
                raise input_error(text, Location(file or self.levels_file), f"Give a {kind} table that has it.")

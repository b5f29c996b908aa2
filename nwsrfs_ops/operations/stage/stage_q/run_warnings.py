"""STAGE-Q's warnings during a run. The listing has them for each call; the user is told of each kind once."""

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import AnyLine, Line
from ....core.period import Span, stamp
from ....core.units import convert
from ....hydro.rating.results import RatingResult
from ...framework import Rating, Run, Values32
from ...ratings.extension_lines import extrapolated_line, unsolved_lines


class ConversionWarnings:
    """The warnings of one conversion of the series `given`."""

    def __init__(
        self, run: Run, rating: Rating, interval: int, to_stage: bool, given: Values32, result: RatingResult
    ) -> None:
        self._run, self._name, self._curve, self._interval = run, rating.name, rating.curve, interval
        self._to_stage, self._given, self._result = to_stage, given, result
        self._told: set[str] = set()

    def give(self) -> None:
        result, period = self._result, self._run.period
        listed_each = result.capped | result.dry | result.unsolved
        if not (self._curve.loop or (listed_each | result.rough | result.raised | result.above).any()):
            return
        for call in period.calls:
            steps = call.steps(self._interval)
            if self._curve.loop:
                self._loop_starts_high(call)
            for step in (np.flatnonzero(listed_each[steps]) + steps.start).tolist():
                warn = self._capped if result.capped[step] else self._dry if result.dry[step] else self._unsolved
                warn(call, step)
            if count := int(result.rough[steps].sum()):
                self._rough(call, count)
            if count := int(result.raised[steps].sum()):
                self._raised(call, count)
            if result.above[steps].any():
                self._above(call)

    def _warn(self, call: Span, flags: NDArray[np.bool_] | None, text: str, hint: str, *legacy: AnyLine) -> None:
        """Give a warning. The first of its kind says at how many steps of the run `flags` is set."""
        sentence = ""
        if text not in self._told:
            self._told.add(text)
            sentence = text if flags is None else f"{text} {self._how_often(flags)}"
        self._run.warning(call, sentence, *legacy, hint=hint)

    def _how_often(self, flags: NDArray[np.bool_]) -> str:
        count, first = np.count_nonzero(flags), stamp(self._run.period.time_of(int(flags.argmax()), self._interval))
        return f"This happens at {first}." if count == 1 else f"This happens at {count:,} steps, first at {first}."

    def _loop_starts_high(self, call: Span) -> None:
        curve = self._curve
        assert curve.section and curve.gage_zero is not None, "a loop has both"
        bed, first_point = curve.section.elevations[0], curve.stages[0] + curve.gage_zero + np.float32(0.01)
        if bed > first_point:
            self._warn(
                call,
                None,
                f"The section of {self._name} starts above its first point, so low values get no loop.",
                "Extend the section down to the first point.",
                Line("0          *WARNING*  RATING CURVE {:A8}", self._name),
                Line(
                    "                      FIRST CROSS SECTION ELEV.={:F10.2} M"
                    "    GREATER THAN FIRST ELEV. OF RATING CURVE={:F10.2} M",
                    *(bed, first_point),
                ),
                Line(
                    "                      LOOP RATING STOPS AT FIRST X.S. ELEV.={:F10.2} M"
                    "  ANY LOWER VALUES ARE INTER/EXTRAPOLATED FROM RATING CURVE",
                    bed,
                ),
            )

    def _capped(self, call: Span, step: int) -> None:
        self._warn(
            call,
            self._result.capped,
            f"A stage is above three times the last point of {self._name}. It is replaced by that point's stage,"
            " and gets three times its flow.",
            "Check the stage's value and units.",
            Line(
                "0**WARNING** STAGE VALUE {:F8.3} HAS BEEN EXTRAPOLATED TOO FAR BEYOND THE MAXIMUM VALUE OF THE RATING"
                " CURVE{:F8.3} for {:A8}. THE DISCHARGE WILL BE SET TO {:F8.3}.",
                *(self._given[step], self._curve.stages[-1], self._name, self._result.discharge[step]),
            ),
        )

    def _dry(self, call: Span, step: int) -> None:
        curve, stage = self._curve, self._given[step]
        assert curve.section and curve.gage_zero is not None, "only a section can be dry"
        self._warn(
            call,
            self._result.dry,
            f"A stage is above the last point of {self._name} but below its section, so its flow is 0.",
            "Check the gage zero and the section's elevations.",
            Line("0          **WARNING** GIVEN STAGE OF {:F10.2}({:F10.2} M MSL)", stage, stage + curve.gage_zero),
            "                      FOR CONVERSION BY HYDRAULIC EXTENSION IS BELOW",
            Line(
                "                    CHANNEL INVERT ({:F10.2} M MSL).  WILL SET ASSOCIATED", curve.section.elevations[0]
            ),
            "                    DISCHARGE TO ZERO.",
        )

    def _unsolved(self, call: Span, step: int) -> None:
        self._warn(
            call,
            self._result.unsolved,
            f"The section of {self._name} gives no stage for a flow, so its last two points are extended.",
            "Add points to the rating, or let the section widen less abruptly.",
            *unsolved_lines(self._name, self._result.discharge[step]),
        )

    def _rough(self, call: Span, count: int) -> None:
        output, stages = ("STAGE", "COMPUTED") if self._to_stage else ("DISCHARGE", "INPUT")
        self._warn(
            call,
            self._result.rough,
            f"{self._name} is extended by its section, where Manning's n is not within 0.01 to 0.30.",
            "Check the section and its slope.",
            Line(
                "0**WARNING** {:I4} {} VALUES COMPUTED BY THE HYDRAULIC RATING CURVE EXTENSION ROUTINE MAY BE"
                " INCORRECT.",
                *(count, output),
            ),
            f"             MANNING N ASSOCIATED WITH THE {stages} STAGES WERE OUTSIDE THE RANGE 0.015 < N < 0.15 AND"
            " THE N VALUE WAS RESET TO ",
            "             THE CLOSEST END POINT OF THAT RANGE BEFORE COMPUTATIONS CONTINUED.",
            Line(
                "             YOU MAY WANT TO ADJUST THE CROSS SECTIONAL DATA AND REDEFINE RATING CURVE {:A8}.",
                self._name,
            ),
        )

    def _raised(self, call: Span, count: int) -> None:
        unit = "FT" if self._run.english else "M"
        minimum = np.float32(convert(np.array(self._curve.minimum_stage, np.float32), "M", unit))
        self._warn(
            call,
            self._result.raised,
            f"A stage is below the minimum of {self._name}, {minimum:.3f} {unit}, and is raised to it.",
            "Lower the rating's minimum stage, or add a lower point, if such values are real.",
            Line(
                "0**WARNING** {:I4} STAGE VALUES {} THE STAGE TO DISCHARGE CONVERSION ROUTINE WERE LESS THAN THE"
                " MINIMUM ALLOWED",
                *(count, "COMPUTED BY" if self._to_stage else "INPUT TO"),
            ),
            Line("             AND HAVE BEEN SET TO {:F8.3} {:A3}", minimum, f"{unit}."),
        )

    def _above(self, call: Span) -> None:
        self._warn(
            call,
            self._result.above,
            f"A value is above the last point of {self._name}, so the rating is extended.",
            "Add points to the rating, if such values are real.",
            extrapolated_line(self._name),
        )

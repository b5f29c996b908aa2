"""The stages that a rating gives for the flows along a plot's scale."""

from ...cards.lines import AnyLine
from ...core.period import Span
from ...hydro.rating.results import RatingState
from ..framework import Rating, Run, Values32
from ..ratings.extension_lines import extrapolated_line, unsolved_lines


class StageScales:
    """The stage scales of one operation in a run."""

    def __init__(self, run: Run, rating: Rating) -> None:
        self._run, self._rating = run, rating
        self._last_search = RatingState()  # each search for a stage is influenced by the one before
        self._has_warned = False

    @property
    def has_loop(self) -> bool:
        """Whether a flow has no single stage, so that there can be no scale."""
        return self._rating.curve.loop is not None

    def stages(self, call: Span, flows: Values32) -> Values32:
        """The stage in M of each flow in CMS. Scales often pass the last point, so only the listing warns of that."""
        from ...hydro.rating.conversion import discharge_to_stage

        result = discharge_to_stage(flows, self._rating.curve, state=self._last_search)
        self._last_search = RatingState(residual=result.state.residual, elevation=result.state.elevation)
        for flow in flows[result.unsolved]:
            self._run.warning(call, "", *unsolved_lines(self._rating.name, flow))
        if result.above.any():
            self._run.warning(call, "", extrapolated_line(self._rating.name))
        return result.stage

    def warn_of_loop(self, call: Span, *legacy: AnyLine) -> None:
        text = "" if self._has_warned else f"The plot has no stage scale, because {self._rating.name} is a loop rating."
        self._run.warning(call, text, *legacy, hint="List or plot the stages that STAGE-Q computes.")
        self._has_warned = True

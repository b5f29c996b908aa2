"""What every operation is: frozen parameters that can report, punch and run themselves."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, NamedTuple, Self

from ...cards.layout import Layout
from ...cards.lines import AnyLine
from ...core.compat import Compat
from ...core.keys import NO_SERIES, SeriesKey
from ...core.messages import Message
from ...core.period import Period
from ...schema.fields import Series
from ...schema.spec import Spec, Values
from .adapter import Setup
from .context import Context
from .data_files import DataFiles, DataOffset
from .dead import Dead
from .reader import PlainValues, Reader
from .run import PartOfRun, Run
from .transfer import Transfer

# An operation's state between runs, by name. A value is a float32, a bool, or a tuple or a dict of values.
# The names and the tuples' lengths follow from the parameters alone, and state files store them: never rename one.
Carryover = Mapping[str, Any]


class Style(NamedTuple):
    """How to report and punch. `calibration` is true for an MCP3 deck and false for a segment definition."""

    compat: Compat
    english: bool
    calibration: bool


class Operation(ABC):
    """An operation's checked values, as a frozen dataclass. Only `run` may import numba or pandas."""

    layouts: ClassVar[tuple[Layout, ...]]
    cards_only: ClassVar[bool] = False  # a display whose cards are read, but which is not produced
    listed_interval: ClassVar[int] = 1  # what the legacy counts for a segment's minimum interval, besides its steps

    @classmethod
    def parse(cls, reader: Reader) -> None:
        """Ask for the cards in their order, without checking any value. The layouts' own rules seldom need help."""
        for layout in cls.layouts:
            reader.follow(layout)

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        """The counts and switches that follow from the values `given` in a document, where no Count or Switch tells."""
        return {}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        """Apply defaults, convert units and check. After an error the result is never run, reported or punched."""
        raise NotImplementedError

    @classmethod
    def read(cls, setup: Setup) -> Self:
        """Take the cards and check them. A plug-in may define this in place of `parse` and `build`."""
        raise NotImplementedError

    @classmethod
    def defines(cls, method: str) -> bool:
        """Whether the class has its own form of a method of Operation."""
        return any(method in vars(base) for base in cls.__mro__[: cls.__mro__.index(Operation)])

    @classmethod
    def from_spec(cls, spec: Spec, **overrides: object) -> Self:
        """An instance with the values of `overrides`, or else of `spec`. Series get their declared intervals."""
        names, values = getattr(cls, "__dataclass_fields__", ()), {}
        for field in (field for layout in cls.layouts if not layout.group for field in layout.fields):
            if field.name in names and field.name not in overrides:
                value = spec[field.name]
                if isinstance(field, Series) and field.every:
                    hours = field.every if isinstance(field.every, int) else spec[field.every]
                    value = value.every(hours) if value or field.default is None else NO_SERIES
                values[field.name] = value
        return cls(**values | overrides)

    @classmethod
    def from_cards(cls, *cards: Mapping[str, Any], **overrides: Any) -> Self:
        """For `read`: an instance with the values of `overrides`, or else of the cards' fields of the same name."""
        known = {name: value for card in cards for name, value in card.items()}
        names = getattr(cls, "__dataclass_fields__", ())
        return cls(**{name: known[name] for name in names if name in known} | overrides)

    @property
    def is_passed_over(self) -> bool:
        """Whether the report and the punch leave this operation out, although it is counted."""
        return False

    def initial_carryover(self) -> Carryover:
        """The carryover that the cards give. Unless overridden, it is the fields whose role is carryover."""
        fields = (field for layout in self.layouts for field in layout.fields)
        return {field.name: getattr(self, field.name) for field in fields if field.role == "carryover"}

    def carryover_values(self, carryover: Carryover) -> PlainValues | None:
        """The changes to the Spec that make `carryover` the initial one, in the cards' units. None: it is unknown."""
        return None

    def state_basis(self) -> Mapping[str, str | int]:
        """The settings that give the carryover its meaning, such as an interval. A state fits where they are equal."""
        return {}

    def precipitation_input(self) -> SeriesKey:
        """The precipitation, or rain and melt, that a snow or runoff model reads. FFG checks its data type."""
        return NO_SERIES

    def without_observations(self) -> Self | None:
        """This operation with its correction by observations switched off, for ESP traces. None: it makes none."""
        return None

    def dead_parameters(self) -> Iterable[Dead]:
        """The parameters that this definition's own options switch off. Changing one gets a warning."""
        return ()

    def dead_parameters_in(self, run: Run, carryover: Carryover) -> Iterable[Dead]:
        """The further parameters that the inputs or the carryover of a run switch off."""
        return ()

    def data_files(self) -> DataFiles | None:
        """The files that the cards name, if any. `run.content` gives what their reader returned."""
        return None

    def data_offset(self) -> DataOffset | None:
        """How the cards move the times of those files, if these are in UTC."""
        return None

    def check_data(self, content: Any, period: Period | None) -> Iterable[Message]:
        """The faults of the files' content for this use, which may also be raised as an InputError."""
        return ()

    @abstractmethod
    def report(self, carryover: Carryover, style: Style) -> Iterable[AnyLine]:
        """The parameters and the carryover, as printed lines."""

    def punch(self, carryover: Carryover, style: Style) -> Iterable[AnyLine] | None:
        """The cards, holding `carryover`. None means that there is no punch routine, and echoes the deck's cards."""
        return None

    def punch_defect(self, style: Style) -> str:
        """Why the punched cards cannot be read back, where the legacy's own routine has such a fault."""
        return ""

    @abstractmethod
    def run(self, run: Run, carryover: Carryover) -> Carryover:
        """Compute the whole period, and return the carryover at its end."""

    def carryover_within(self, part: PartOfRun, carryover: Carryover) -> Carryover:
        """The carryover that a finished run had at the end of `part`, given the `carryover` with which it started.

        `part` ends within a call. An operation that looks ahead, or that ends a call in its own way, overrides this.
        """
        return self.run(part, carryover)

    def transfer(self, old: Self, old_carryover: Carryover, transfer: Transfer) -> Carryover | None:
        """The carryover that this definition inherits from `old`, which has some. None means that there is no rule."""
        return None

"""STAGE-Q's cards."""

from ...framework.declaring import Flag, Integer, Layout, Real, Series, Switch, Text, UnitIf

TO_DISCHARGE, TO_STAGE = 1, 2

CARD_1 = Layout(
    "1",
    Text("title", (1, 20), "name of the gage"),
    Text("rating", (23, 30), "name of the rating curve", default=None),
    Integer(
        "direction",
        (40, 40),
        "1 or blank: stage to discharge; 2: discharge to stage",
        default=TO_DISCHARGE,
        choices=(TO_DISCHARGE, TO_STAGE),
    ),
    Flag("read_carryover", (42, 45), "RDCO", "card 3 gives the carryover; otherwise it is zero"),
)
CARD_2 = Layout(
    "2",
    Series("stage", (3, 10), (12, 15), "stage, M", interval=(19, 20)),
    Series("discharge", (23, 30), (32, 35), "discharge, CMS, at the same interval", interval=(39, 40)),
)
CARD_3 = Layout(
    "3",
    Real("previous_stage", (1, 10), "the last stage", unit="M", decimals=2, role="carryover", default=0),
    Real("previous_discharge", (11, 20), "the last discharge", unit="CMS", role="carryover", default=0),
    Real(
        "change",
        (21, 30),
        "the output's last change in one step",
        unit=UnitIf("direction", "M", "CMS", equals=TO_STAGE),
        decimals=2,
        role="carryover",
        default=0,
    ),
    Integer("missing_steps", (31, 40), "steps without a value since then", role="carryover", default=0),
    present=Switch("read_carryover"),
    when="with RDCO on card 1",
)

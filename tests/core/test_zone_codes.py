import pytest

from nwsrfs_ops.core.clock import Clock
from nwsrfs_ops.core.zone_codes import zone_code


@pytest.mark.parametrize(
    ("offset", "code"),
    [(None, "INTL"), (-5, "EST"), (-11.0, "NST"), (0, "Z"), (-4, "Z-4"), (12, "Z+12"), (13, "INTL"), (5.5, "INTL")],
)
def test_codes_are_those_of_the_originals_table(offset, code):
    assert zone_code(Clock(offset)) == code

"""Time series in the published interface (PI) of Delft-FEWS and CHPS."""

from .reader import parse_pi_xml
from .writer import pi_xml_text

__all__ = ["parse_pi_xml", "pi_xml_text"]

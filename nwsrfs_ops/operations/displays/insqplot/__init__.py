"""INSQPLOT: a printer plot of instantaneous flows."""

from .operation import DischargePlot

__all__ = ["DischargePlot"]

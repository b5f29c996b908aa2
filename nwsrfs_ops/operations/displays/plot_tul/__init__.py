"""PLOT-TUL: the forecaster's listing and plot."""

from .operation import TulsaPlot

__all__ = ["TulsaPlot"]

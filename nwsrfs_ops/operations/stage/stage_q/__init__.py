"""STAGE-Q: stage to discharge, or discharge to stage, through a rating curve."""

from .operation import StageDischarge

__all__ = ["StageDischarge"]

"""The best design for each site of a table."""

from geoptima.studies.screen.study import ScreenResult, screen

__all__ = ["ScreenResult", "screen"]

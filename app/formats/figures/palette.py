"""The colours of figures. None carries a meaning that a label or a shape does not also carry."""

from enum import StrEnum


class Colour(StrEnum):
    INK = "#1b2a33"
    MUTED = "#55656f"
    RULE = "#d9e0e4"
    PAPER = "#ffffff"
    PRIMARY = "#0b5c6b"
    EMITTED = "#b45309"
    KEPT = "#2f7d5b"
    SLATE = "#64808f"
    ERROR = "#b42318"


SERIES_COLOURS = (Colour.PRIMARY, Colour.EMITTED, Colour.KEPT, Colour.SLATE, Colour.INK)

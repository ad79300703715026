"""The words that scale a number, as in 1.2k, "5 lakh" or a column headed "Fee (thousands)"."""

from enum import Flag, auto
from typing import NamedTuple


class Place(Flag):
    """Where a word is taken for a scale. In a heading, "m" or "l" could mean too much else."""

    CELL = auto()
    HEADING = auto()
    BOTH = CELL | HEADING


class Scale(NamedTuple):
    power: int  # of ten
    place: Place
    words: str


_SCALES = (
    Scale(-2, Place.HEADING, "cents"),
    Scale(3, Place.BOTH, "k"),
    Scale(3, Place.CELL, "thousand tsd тыс"),
    Scale(3, Place.HEADING, "thousands 000s 000"),
    Scale(4, Place.CELL, "万"),
    Scale(5, Place.CELL, "l lac lacs"),
    Scale(5, Place.BOTH, "lakh lakhs"),
    Scale(6, Place.CELL, "m mn mio million"),
    Scale(7, Place.CELL, "cr crore crores"),
)


def powers(place: Place) -> dict[str, int]:
    """The power of ten that each word stands for in this place."""
    return {
        word: scale.power
        for scale in _SCALES
        if place in scale.place
        for word in scale.words.split()
    }

"""The ways out that many of the reader's messages share."""

from fdrcore.messages import Placeholder, Remedy

CHOOSE_COLUMN = Remedy("Choose the column of p-values", {"column": Placeholder("NAME")})
POINT = Remedy("Point at the cells that hold the p-values", {"cells": Placeholder("RANGE")})
SET_SCALE = Remedy("Set the scale, if these are logarithms", {"scale": Placeholder("SCALE")})


def take_triangle(part: str) -> Remedy:
    return Remedy(f"Take the values {'above' if part == 'upper' else 'below'} the diagonal", {"matrix": part})

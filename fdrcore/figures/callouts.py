"""Names beside points, placed so that they stay apart at every width that a figure is shown or saved at."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from fdrcore.arrays import Floats

FONT_SIZE = 11
_LETTER, _LINE = 7.2, 14  # pixels; capitals are wide
# Of the plot itself: on a phone, in one column of a journal, and in two.
_WIDTHS = np.array([270.0, 390.0, 880.0])[:, None]
_POINT = 4  # pixels kept free around a named point
_DOT = 3  # a dot's radius, in pixels
# From a point to the near end of its name: to the right or left, and up or down. The nearest come first.
_STEPS = sorted(
    product((9, -9, 24, -24, 44, -44), (0, 15, -15, 30, -30, 45, -45, 60, 75)), key=lambda at: np.hypot(*at)
)

_Box = tuple[Floats, Floats, float, float]  # left and right at each width, bottom and top


def _meets(box: _Box, other: _Box) -> bool:
    across = (box[0] < other[1]) & (other[0] < box[1])
    return bool(box[2] < other[3] and other[2] < box[3] and across.any())


def _places(x: float, y: float, letters: int, height: float) -> Iterator[tuple[tuple[int, int], _Box]]:
    for right, up in _STEPS:
        left = x * _WIDTHS + (right if right > 0 else right - _LETTER * letters)
        box = left, left + _LETTER * letters, y + up - _LINE / 2, y + up + _LINE / 2
        if (box[0] >= 0).all() and (box[1] <= _WIDTHS).all() and box[2] >= 0 and box[3] <= height:
            yield (right, up), box


def _leader(x: float, y: float, step: tuple[int, int]) -> _Box:
    """The box around the line from a point to its name."""
    right, up = step
    return x * _WIDTHS + min(right, 0), x * _WIDTHS + max(right, 0), y + min(up, 0), y + max(up, 0)


def callout_steps(
    texts: Sequence[str], named: Floats, cloud: Floats, height: float, *, may_cover: bool
) -> list[tuple[int, int] | None]:
    """For each name, the pixels to the right and up from its point; None where there is no room.

    `named` and `cloud` have a row for each point, with its shares of the two axes. Earlier names win.
    A name that cannot keep off the cloud is left out, unless it `may_cover` some of it.
    """
    taken: list[_Box] = [
        (x * _WIDTHS - _POINT, x * _WIDTHS + _POINT, y * height - _POINT, y * height + _POINT)
        for x, y in named
    ]
    across, up = cloud[:, 0] * _WIDTHS, cloud[:, 1] * height

    def covered(place: tuple[tuple[int, int], _Box]) -> int:
        left, right, bottom, top = place[1]
        level = across[:, (up > bottom - _DOT) & (up < top + _DOT)]
        # A dot that changes sides passes under the name at some width in between.
        beside = (level < left - _DOT).all(axis=0) | (level > right + _DOT).all(axis=0)
        return int((~beside).sum())

    steps: list[tuple[int, int] | None] = []
    names: list[_Box] = []
    for text, (x, y) in zip(texts, named, strict=True):
        free = [
            (step, box)
            for step, box in _places(x, y * height, len(text), height)
            if not any(_meets(box, other) for other in taken)
            and not any(_meets(_leader(x, y * height, step), name) for name in names)
        ]
        best = next((place for place in free if not covered(place)), None)
        if best is None and may_cover:
            best = min(free, key=covered, default=None)
        steps.append(None if best is None else best[0])
        if best is not None:
            names.append(best[1])
            taken += [best[1], _leader(x, y * height, best[0])]
    return steps

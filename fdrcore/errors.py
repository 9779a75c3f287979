"""The one exception that bad input raises, and checks for single values."""

import difflib
import math
from collections.abc import Iterable
from numbers import Real

import numpy as np

from fdrcore.messages import Remedy, as_keywords, worded
from fdrcore.text import listed, quoted


class InputError(ValueError):
    """The one exception that bad input raises; a ValueError.

    Its message names the value, its place and the way out.

    Parameters
    ----------
    cause : str
        What is wrong.
    *remedies : Remedy
        The ways out, which the message words as keywords. Only fdrcore makes these.

    Examples
    --------
    >>> import fdrcore
    >>> try:
    ...     fdrcore.adjust([0.01, 0.2], alpha=5)
    ... except fdrcore.InputError as error:
    ...     print(error)
    alpha must be a number above 0 and below 1, not “5”. For a level of 5%, give 0.05.
    """

    def __init__(self, cause: str = "", *remedies: Remedy) -> None:
        super().__init__(cause)
        self.cause, self.remedies = cause, remedies

    def __str__(self) -> str:
        return worded(self.cause, self.remedies, as_keywords)


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest."""
    choices = {choice.lower(): choice for choice in known}
    near = difflib.get_close_matches(str(name).lower(), choices, n=1, cutoff=0.5)
    hint = f" Did you mean {quoted(choices[near[0]])}?" if near else ""
    options = listed(map(quoted, choices.values()), "or", most=25)
    return InputError(f"There is no {what} {quoted(name)}.{hint} Choose from {options}.")


def checked_number(name: str, value: object, low: float, high: float, ends: str = "()") -> float:
    """`value` as a float in the interval, whose `ends` are open "(" or closed "["."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if low < number < high or (number, ends[0]) == (low, "[") or (number, ends[1]) == (high, "]"):
            return number
    limits = []
    if math.isfinite(low):
        limits.append(f"{'at least' if ends[0] == '[' else 'above'} {low:g}")
    if math.isfinite(high):
        limits.append(f"{'at most' if ends[1] == ']' else 'below'} {high:g}")
    wanted = f"a number {listed(limits)}" if limits else "a finite number"
    if len(limits) == 2 and ends == "[]":
        wanted = f"a number from {low:g} to {high:g}"
    raise InputError(f"{name} must be {wanted}, not {quoted(value)}.")


def checked_count(name: str, value: object, low: int = 1, high: int = 2**53) -> int:
    """`value` as a whole number; a float such as 1e6 will do."""
    if isinstance(value, Real) and not isinstance(value, bool) and not value < low and value <= high:
        whole = math.floor(value)
        if whole == value:
            return int(whole)
    raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {quoted(value)}.")


def checked_switch(name: str, value: object) -> bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(f"{name} must be true or false, not {quoted(value)}.")


def checked_alpha(alpha: object) -> float:
    try:
        return checked_number("alpha", alpha, 0, 1)
    except InputError as error:
        raise InputError(f"{error} For a level of 5%, give 0.05.") from None

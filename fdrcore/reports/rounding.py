"""Numbers as journals print them, but never so that one seems to lie on the wrong side of another."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

from fdrcore.procedures.stepping import passes

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALL, _DECIMALS = 0.001, 3  # as APA style has them


def _shortest(
    value: float, decimals: int, figures: int, fits: Callable[[float], bool], rounding: str
) -> Decimal:
    exact = Decimal(f"{value:.12g}")
    fewest = max(decimals, figures - 1 - exact.adjusted()) if value else decimals
    for places in range(fewest, fewest + 10):
        if fits(float(rounded := exact.quantize(Decimal(10) ** -places, rounding))):
            return rounded
    return Decimal(repr(float(value)))


def _text(number: Decimal, leading_zero: bool) -> str:
    if number and number < Decimal("1e-5"):
        digits, _, power = f"{number.normalize():e}".partition("e")
        return f"{digits} × 10{power.translate(_RAISED)}"
    return f"{number:f}" if leading_zero else f"{number:f}".removeprefix("0")


def _same_side(value: float, other: float) -> Callable[[float], bool]:
    """Two numbers that differ are not shown as equal either."""
    sides = bool(passes(value, other)), bool(passes(other, value))
    return lambda shown: (bool(passes(shown, other)), bool(passes(other, shown))) == sides


def in_a_sentence(value: float, against: float) -> str:
    """To three figures, or as many more as keep it on its side of `against`."""
    if not value:
        return "0"
    shown = _shortest(value, 0, 3, _same_side(value, against), ROUND_HALF_UP)
    return _text(shown.normalize(), leading_zero=True)


def in_full(value: float) -> str:
    """A number that the user chose, such as the level."""
    return _text(Decimal(repr(float(value))), leading_zero=True)


def two_figures(value: float, leading_zero: bool) -> str:
    return _text(Decimal(f"{value:#.2g}"), leading_zero) if value else "0"


def is_small(value: float) -> bool:
    """Whether journals would write "< .001"."""
    return value < _SMALL


def p_value(
    value: float,
    against: float,
    leading_zero: bool,
    bound: bool = False,
    typed_decimals: int | None = None,
    abbreviate: bool = True,
) -> tuple[str, float]:
    """The text, and the number that it shows. A bound is rounded up, so that it stays one.

    With `abbreviate`, a small value is "< .001" unless it has more decimals or `against` is small too.
    """
    decimals = typed_decimals or _DECIMALS
    if abbreviate and is_small(value) and not is_small(against) and decimals <= _DECIMALS:
        return f"< {_text(Decimal(str(_SMALL)), leading_zero)}", _SMALL
    if value == 0:
        return "0", 0.0
    if bound:
        shown = _shortest(
            value, decimals, 1, lambda up: passes(up, against) == passes(value, against), ROUND_CEILING
        )
        return f"< {_text(shown, leading_zero)}" if shown < 1 else "≤ 1", float(shown)
    shown = _shortest(
        value,
        decimals,
        2 if is_small(value) and not typed_decimals else 1,
        _same_side(value, against),
        ROUND_HALF_UP,
    )
    return _text(shown, leading_zero), float(shown)


def critical_value(value: float, p_shown: float, leading_zero: bool) -> str:
    return _text(
        _shortest(min(value, 1), 4, 2, _same_side(min(value, 1), p_shown), ROUND_HALF_UP), leading_zero
    )

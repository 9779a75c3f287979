"""Option types that the commands share."""

from collections.abc import Callable
from typing import Any

import click

from fdrcore.procedures.registry import REGISTRY


class NumberList(click.ParamType):  # type: ignore[type-arg]
    """A number in any notation, such as 1e5, or with `many`, several joined by commas."""

    def __init__(self, many: bool = False) -> None:
        self.many, self.name = many, "list" if many else "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        parts = str(value).split(",") if self.many else [str(value)]
        try:
            numbers = [int(part) if part.strip().isdecimal() else float(part) for part in parts]
        except ValueError:
            self.fail(
                f"{value!r} is not {'a list such as 0,0.2,0.5' if self.many else 'a number'}.", param, ctx
            )
        return numbers if self.many else numbers[0]


Decorator = Callable[[Callable[..., None]], Callable[..., None]]


def method_option(*default: str) -> Decorator:
    keys = ", ".join(key for key, entry in REGISTRY.items() if not entry.refusal)
    return click.option(
        "--method",
        "methods",
        multiple=True,
        default=default,
        show_default=True,
        metavar="SPEC",
        help=f"A key or key:name=value,name=value. Repeat for several. Keys: {keys}.",
    )

"""Options that the commands share."""

from collections.abc import Callable
from dataclasses import Field, fields
from typing import Any

import click

from fdrcore.analysis.options import Options
from fdrcore.procedures.registry import REGISTRY
from fdrcore.reports.flags import flag_of
from fdrcore.tables.options import DECIMALS, SEPARATORS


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


def all_of(*options: Decorator) -> Decorator:
    """The options as one, which help lists in this order."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _flag(option: Field[Any]) -> Decorator:
    takes, help = option.metadata["takes"], option.metadata["help"]
    if not takes:
        return click.option(flag_of(option.name), is_flag=True, help=help)
    kind = NumberList() if takes == "N" else None
    return click.option(
        flag_of(option.name), type=kind, multiple=option.default == (), metavar=takes, help=help
    )


analysis_options = all_of(*map(_flag, fields(Options)))
format_options = all_of(
    click.option("--sheet", help="A workbook's sheet."),
    click.option("--separator", type=click.Choice(list(SEPARATORS)), help="What separates the cells."),
    click.option("--decimal", type=click.Choice(list(DECIMALS)), help="The decimal mark."),
    click.option("--encoding", help="Such as cp1250."),
    click.option("--header-row", type=int, help="The header's row, from 1; 0 for none."),
)

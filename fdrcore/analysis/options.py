"""What was asked of an analysis, besides its method and level; and which options cannot be combined."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, replace
from typing import Any

from fdrcore.diagnostics.blocking import CONFIRMABLE
from fdrcore.errors import InputError, checked_count, checked_switch, unknown
from fdrcore.messages import Placeholder, Remedy, is_set
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import LSU
from fdrcore.procedures.registry import REGISTRY
from fdrcore.procedures.specs import label
from fdrcore.text import listed

_GIVE_FAMILIES = Remedy("Say which tests form a family", {"by": Placeholder("COLUMN")})
_DO_NOT_SELECT = Remedy("Correct each family on its own", {"select_families": False})


def _option(default: Any, takes: str, help: str) -> Any:
    """The command line's flags are made from these. `takes` is COLUMN, N, CODE, or nothing for a switch."""
    return field(default=default, metadata={"takes": takes, "help": help})


def several(value: Any) -> tuple[Any, ...]:
    """For a keyword that takes nothing, one value, or a list."""
    if value is None:
        return ()
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else (value,)


def keywords_of(*values: Any) -> dict[str, object]:
    """The fields of these dataclasses that are not at their default, as a caller would write them."""
    keywords: dict[str, object] = {}
    for one in values:
        for name, default in ((each.name, each.default) for each in fields(one)):
            if is_set(value := getattr(one, name)) and value != default:
                if isinstance(value, tuple):
                    value = value[0] if len(value) == 1 else list(value)
                keywords[name] = value
    return keywords


@dataclass(frozen=True)
class Options:
    """The fields are keywords in Python and flags of the command. Columns go by their labels in `Tests`."""

    separately: bool = _option(False, "", "Correct each column, table or section on its own, not pooled.")
    by: tuple[str, ...] = _option(
        (), "COLUMN", "Correct each group of this column on its own. Repeat for combinations."
    )
    n_tests: int | None = _option(None, "N", "The total number of tests, if only the top hits are listed.")
    n_tests_each: int | None = _option(None, "N", "The same, in each family.")
    select_families: bool = _option(False, "", "First select the families that show an effect. For lsu.")
    weights: str | None = _option(None, "COLUMN", "Prior weights, for lsu and storey.")
    importance: str | None = _option(None, "COLUMN", "Weights of the weighted FDR, for lsu and storey.")
    covariate: str | None = _option(
        None, "COLUMN", "Learn prior weights from this column, for lsu and storey."
    )
    seed: int = _option(0, "N", "For the covariate's folds; 0 by default.")
    skip_zeros: bool = _option(False, "", "Leave out p-values of 0, if they stand for tests never made.")
    confirm: tuple[str, ...] = _option(
        (), "CODE", "Overrule a warning that you know to be a false alarm. The methods paragraph records it."
    )

    def __post_init__(self) -> None:
        for name in ("by", "confirm"):
            object.__setattr__(self, name, tuple(dict.fromkeys(map(str, several(getattr(self, name))))))
        object.__setattr__(self, "seed", checked_count("seed", 0 if self.seed is None else self.seed, low=0))
        checked_switch("select_families", self.select_families)
        checked_switch("skip_zeros", self.skip_zeros)
        for code in self.confirm:
            if code not in CONFIRMABLE:
                raise unknown("warning to confirm", code, CONFIRMABLE)

    @property
    def has_total(self) -> bool:
        return self.n_tests is not None or self.n_tests_each is not None

    @property
    def grouped(self) -> bool:
        return bool(self.by or self.separately)

    @property
    def weights_given(self) -> bool:
        return self.weights is not None or self.importance is not None

    @property
    def weighted(self) -> bool:
        """Whether weights were asked for, given or learned."""
        return self.weights_given or self.covariate is not None

    @property
    def columns(self) -> list[str]:
        """Those that the options name."""
        return [one for name in COLUMN_OPTIONS for one in several(getattr(self, name))]

    def with_labels(self, label_of: Callable[[str], str]) -> "Options":
        """With each column called by its label, however the user named it."""
        labels: dict[str, Any] = {}
        for name in COLUMN_OPTIONS:
            if (given := getattr(self, name)) is not None:
                labels[name] = tuple(map(label_of, given)) if isinstance(given, tuple) else label_of(given)
        return replace(self, **labels)

    def keywords(self) -> dict[str, object]:
        """What gives these options again. A seed that matters is written out, even the default."""
        return keywords_of(self) | ({} if self.covariate is None else {"seed": self.seed})

    @property
    def _weighting(self) -> str:
        return "weights" if self.covariate is None else "a covariate"

    @property
    def _without_weights(self) -> Remedy:
        in_use = [name for name in ("weights", "importance", "covariate") if getattr(self, name) is not None]
        return Remedy(f"Go without {self._weighting}", dict.fromkeys(in_use))

    def check(self) -> None:
        if self.n_tests is not None and self.n_tests_each is not None:
            raise InputError(
                "The total in each family cannot be combined with a total over all. The first is for "
                "families that were each truncated to their top hits.",
                Remedy("Keep the total in each family", {"n_tests": None}),
                Remedy("Keep the total over all", {"n_tests_each": None}),
            )
        if self.n_tests_each is not None and not self.grouped:
            one_total = Remedy("Give one total", {"n_tests": Placeholder("N")})
            raise InputError("The total in each family needs families.", _GIVE_FAMILIES, one_total)
        if self.select_families and not self.grouped:
            without = Remedy("Do not select", {"select_families": False})
            raise InputError("Selecting families needs families.", _GIVE_FAMILIES, without)
        if self.select_families and self.weighted:
            cause = f"Selecting families cannot be combined with {self._weighting}."
            raise InputError(cause, self._without_weights, _DO_NOT_SELECT)
        if self.covariate is not None and self.weights_given:
            raise InputError(
                "A covariate cannot be combined with weights or importance, since weights are learned from "
                "it. Prior weights can themselves be given as the covariate.",
                Remedy("Keep the covariate", {"weights": None, "importance": None}),
                Remedy("Keep the weights", {"covariate": None}),
            )

    def check_truncated(self) -> None:
        """For a list that has fewer p-values than tests."""
        complete = Remedy("Use the complete list")
        if self.select_families:
            raise InputError(
                "Selecting families cannot be combined with a total number of tests, since families with no "
                "listed test would go uncounted.",
                complete,
                _DO_NOT_SELECT,
            )
        if self.n_tests is not None and self.grouped:
            raise InputError(
                "A total number of tests cannot be combined with families, since those of the unlisted tests "
                "are unknown.",
                Remedy("Give the total in each family", {"n_tests_each": Placeholder("N")}),
                self.pooling(),
            )
        if self.weighted:
            raise InputError(
                f"A total number of tests cannot be combined with {self._weighting}, which the unlisted "
                "tests lack.",
                complete,
                self._without_weights,
            )

    def pooling(self, total: int | None = None) -> Remedy:
        """`total` counts the unlisted tests, which are in the pool too."""
        in_use = [name for name in ("by", "separately", "n_tests_each") if is_set(getattr(self, name))]
        changes = {name: getattr(NO_OPTIONS, name) for name in in_use}
        return Remedy("Pool the tests", changes if total is None else changes | {"n_tests": total})

    def accepts(self, procedure: Procedure | type[Procedure]) -> bool:
        kind = procedure if isinstance(procedure, type) else type(procedure)
        return kind is LSU if self.select_families else kind.takes_weights or not self.weighted

    def check_method(self, procedure: Procedure) -> None:
        if self.accepts(procedure):
            return
        if self.select_families:
            raise InputError(
                f"Selecting families is for Benjamini-Hochberg, not {label(procedure)}.",
                Remedy("Use Benjamini-Hochberg", method="lsu"),
                _DO_NOT_SELECT,
            )
        usable = listed(self.usable_methods)
        raise InputError(
            f"{label(procedure)} does not take {self._weighting}; {usable} do.",
            Remedy("Use Benjamini-Hochberg", method="lsu"),
            self._without_weights,
        )

    @property
    def usable_methods(self) -> list[str]:
        """The keys of the procedures that run with these options and their default parameters."""
        return [
            key for key, entry in REGISTRY.items() if entry.runs_unaided and self.accepts(entry.procedure)
        ]


NO_OPTIONS = Options()
OPTION_NAMES = tuple(one.name for one in fields(Options))
COLUMN_OPTIONS = tuple(one.name for one in fields(Options) if one.metadata["takes"] == "COLUMN")

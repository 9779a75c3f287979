"""Notices about one procedure's result."""

from collections.abc import Iterator, Sequence

from fdrcore.analysis.family import Family, Tally
from fdrcore.analysis.options import Options
from fdrcore.diagnostics.layout import many_families
from fdrcore.diagnostics.notices import Notice
from fdrcore.messages import Remedy
from fdrcore.procedures.base import Procedure
from fdrcore.procedures.classic import Oracle
from fdrcore.procedures.qvalue import QValue
from fdrcore.procedures.specs import guarantee, label, rejects_everything
from fdrcore.procedures.stepping import passes

_VISIBLY_ABOVE_ONE = 1.001  # in four figures


def _instead_of_many_families(families: Sequence[Family], options: Options) -> tuple[Remedy, ...]:
    total = sum(family.data.m for family in families)
    pooling = options.pooling(total if options.has_total else None)
    if options.weighted or total > sum(len(family.positions) for family in families):
        return (pooling,)
    return pooling, Remedy("Select families first", {"select_families": True}, "lsu")


def for_method(notice: Notice, tallies: Sequence[Tally]) -> Notice:
    """A notice about the data, with what it means for a procedure that estimates π0."""
    if notice.code != "not-uniform" or tallies[0].pi0 is None:
        return notice
    return Notice(
        notice.code,
        f"{notice.cause} They make this method's estimate of the share of true nulls, π₀, unreliable.",
        (Remedy("Use Benjamini-Hochberg, which needs no estimate", method="lsu"),),
    )


def result_notices(
    procedure: Procedure, alpha: float, families: Sequence[Family], tallies: Sequence[Tally], options: Options
) -> Iterator[Notice]:
    def where(count: int) -> str:
        return f" in {count:,} of {len(families):,} families" if len(families) > 1 else ""

    name, corrects = label(procedure), guarantee(procedure, alpha).error_rate is not None
    if corrects and not options.select_families:
        sizes, found = [family.data.m for family in families], sum(tally.discoveries for tally in tallies)
        yield from many_families(sizes, found, alpha, _instead_of_many_families(families, options))
    if rejects_everything(procedure, alpha):
        yield Notice(
            "rejects-everything",
            "With η at or under α, the curve of FDR09 ends at 1 and passes every test, whatever the data.",
            (Remedy("Use BR-1S, whose curve is capped", method="br1s"),),
        )
    if isinstance(procedure, Oracle) and procedure.pi0 != 1:
        yield Notice(
            "guessed-pi0",
            f"The oracle was told that the share of true nulls, π₀, is {procedure.pi0:g}, which real data "
            "never reveal. Too low a guess turns noise into discoveries.",
            (Remedy("Use Storey, which estimates it", method="storey"),),
        )
    if isinstance(procedure, QValue) and (
        failed := sum(not procedure.spline_estimate(family.data)[1].item() for family in families)
    ):
        yield Notice(
            "pi0-fallback",
            f"The q-value method could not estimate the share of true nulls{where(failed)}: too few "
            "p-values lie near 1. It used π₀ = 1, which gives Benjamini-Hochberg's answer.",
        )
    if above := [tally.pi0 for tally in tallies if tally.pi0 is not None and not passes(tally.pi0, 1.0)]:
        is_telling = len(families) == 1 and _VISIBLY_ABOVE_ONE < above[0] < float("inf")
        factor = f", by a factor of {above[0]:.4g}" if is_telling else ""
        yield Notice(
            "stricter-than-lsu",
            f"{name} saw too few small p-values to gain from estimating π₀, and is stricter than "
            f"Benjamini-Hochberg{where(len(above)) or ' here'}{factor}. That is valid, and happens when "
            "effects are few or weak or the list is truncated; where you expect that, plan on "
            "Benjamini-Hochberg.",
        )
    largest = max(tally.cutoff or 0.0 for tally in tallies)
    if not passes(largest, alpha) and corrects:
        explanation = (
            "when most tests seem to have an effect, an adaptive method can afford it within its level. "
            "Some readers may find that odd."
        )
        remedies: tuple[Remedy, ...] = (Remedy("Pass no p-value above α", method="storey:cap=true"),)
        if any(family.weighted for family in families):
            explanation = (
                "a prior weight above average raises its test's threshold, and so can an estimate of π₀. "
                "Storey's cap limits only the second."
            )
            remedies = ()
        shown = f"{largest:.3g}"
        if passes(float(shown), alpha):  # rounding would hide that it is above
            shown = f"{largest:.10g}"
        yield Notice(
            "rejects-above-alpha",
            f"Some discoveries have a raw p-value above α, up to {shown}: {explanation}",
            remedies,
        )

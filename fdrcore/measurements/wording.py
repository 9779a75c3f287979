"""A comparison of two groups in words: for the user to check, and for a methods paragraph."""

from collections.abc import Iterator

import numpy as np

from fdrcore.measurements.citations import SMYTH_2004
from fdrcore.measurements.comparison import Comparison
from fdrcore.measurements.rank_tests import EXACT_UNDER
from fdrcore.measurements.samples import Samples
from fdrcore.measurements.traps import not_tested
from fdrcore.measurements.two_groups import FeatureStatistics, name_of_test
from fdrcore.text import counted, listed, quoted


def as_printed(value: float, is_count: bool = False) -> str:
    """Two decimals where they give three figures or more, and else three figures. Counts need just one."""
    if not np.isfinite(value):
        return ""
    if is_count:
        return f"{value:.1f}".removesuffix(".0")
    if abs(value) < 1:
        return f"{value:#.3g}"
    return f"{value:.2f}" if abs(value) < 1000 else f"{value:,.0f}"


def _groups(samples: Samples) -> str:
    (first, second), (n1, n2) = map(quoted, samples.groups), samples.sizes
    if samples.paired:
        return f"{second} with {first} in {counted(n1, 'pair')}"
    return f"{second} (n = {n2:,}) with {first} (n = {n1:,})"


def direction(samples: Samples, comparison: Comparison) -> str:
    first, second = map(quoted, samples.groups)
    what = "mean log₂ value" if comparison.log2 else "mean"
    return (
        f"The effect is the {what} of {second} minus that of {first}, so a positive one is higher in "
        f"{second}."
    )


def summary(samples: Samples, comparison: Comparison) -> str:
    test = name_of_test(comparison.test, samples.paired)
    scale = " on log₂ values" if comparison.log2 else ""
    return f"Compared {_groups(samples)}, by {test}{scale}."


def _about_the_test(comparison: Comparison, found: FeatureStatistics) -> str:
    if comparison.test == "rank":
        return (
            f" (exact under {EXACT_UNDER} values a group with no ties, and otherwise by the normal "
            "approximation)"
        )
    if found.prior is None:
        return ""
    df = found.prior.df.item()
    return f" ({SMYTH_2004.short}; {'infinite' if np.isinf(df) else f'{df:.1f}'} prior degrees of freedom)"


def methods_sentences(samples: Samples, comparison: Comparison, found: FeatureStatistics) -> Iterator[str]:
    test = name_of_test(comparison.test, samples.paired)
    scale = ", on log₂-transformed values" if comparison.log2 else ""
    yield (
        f"For each feature, we compared {_groups(samples)} by {test}"
        f"{_about_the_test(comparison, found)}, two-sided{scale}."
    )
    yield f"Effects are differences in means, {quoted(samples.groups[1])} minus {quoted(samples.groups[0])}."
    yield from samples.sentences
    if comparison.exclude:
        yield f"We excluded {listed(map(quoted, comparison.exclude), most=8)}."
    if comparison.zero_is_missing:
        yield "Zeros were treated as missing."
    if any(notice.code == "invalid" for notice in samples.notices):
        yield "Cells that held no number were treated as missing."
    tested = found.status == 0
    if (found.n_first + found.n_second < sum(samples.sizes))[tested].any():
        what = "Incomplete pairs" if samples.paired else "Missing values"
        yield f"{what} were left out feature by feature, with no imputation."
    if reasons := not_tested(found):
        parts = (f"{counted(len(own), 'feature')} with {why}" for why, own in reasons.items())
        yield f"We did not test {listed(parts)}."

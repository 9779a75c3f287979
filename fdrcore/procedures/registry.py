"""Every procedure, once. Menus, help, the Methods page and the contract tests all read this."""

from fdrcore.procedures import citations as papers
from fdrcore.procedures.classic import (
    BY,
    LSU,
    Bonferroni,
    Hochberg,
    Holm,
    HolmSidak,
    Oracle,
    Shape,
    Sidak,
    Uncorrected,
)
from fdrcore.procedures.custom import Custom
from fdrcore.procedures.dependence import BRDep, BRDepHolm
from fdrcore.procedures.entry import Entry, Group
from fdrcore.procedures.guarantees import Dependence, Guarantee
from fdrcore.procedures.hommel import Hommel
from fdrcore.procedures.one_stage import AORC, BR1S, FDR09, GBS
from fdrcore.procedures.plug_in import BKY06, BR2S, TSBKY, Quant, Storey
from fdrcore.procedures.qvalue import QValue

_INDEPENDENT = Guarantee("FDR")
_ROBUST = Guarantee("FDR", held_when_correlated=True)
_POSITIVE = Guarantee("FDR", Dependence.POSITIVE)
_ALWAYS = Guarantee("FDR", Dependence.UNKNOWN)
_PLUG_IN = r"\Delta(i) = \frac{\alpha G i}{m},\quad G = "

# fmt: off
_ENTRIES = (
    Entry(
        "storey", Storey, "Storey", "Storey", Group.PLUG_IN, _ROBUST,
        formula=_PLUG_IN + r"\frac{(1-\lambda)m}{\#\{p>\lambda\}+1}",
        idea="Counts the p-values above λ to estimate the share of true nulls, then steepens "
        "Benjamini-Hochberg's line to match.",
        use="The first choice, with λ = α. λ = ½ finds more when tests are independent, but loses control "
        "when they are correlated.",
        citations=(papers.STS_2004, papers.BR_2009),
        in_r="mutoss::adaptiveSTS (λ = ½ by default, and its π₀ is clipped at 1)",
    ),
    Entry(
        "br2s", BR2S, "Blanchard-Roquain two-stage (BR-2S)", "BR-2S", Group.PLUG_IN, _ROBUST,
        formula=_PLUG_IN + r"\frac{(1-\lambda)m}{m-r+1}",
        idea="Runs BR-1S first; its r discoveries show how few true nulls can be left, and set the slope "
        "of a second pass.",
        use="A close second to Storey with λ = α. It gains over BR-1S when most tests have an effect.",
        citations=(papers.BR_2009,),
        in_r="mutoss::twostageBR (its lambda is a multiple of α)",
    ),
    Entry(
        "bky06", BKY06, "Benjamini-Krieger-Yekutieli, variant (BKY06)", "BKY06", Group.PLUG_IN, _ROBUST,
        formula=_PLUG_IN + r"\frac{(1-\lambda)m}{m-r+1}",
        idea="Runs Benjamini-Hochberg at level λ first, and lets its r discoveries set the slope of a "
        "second pass.",
        use="To reproduce Blanchard and Roquain's comparison. To match other software, take the original.",
        citations=(papers.BKY_2006, papers.BR_2009),
    ),
    Entry(
        "tsbky", TSBKY, "Benjamini-Krieger-Yekutieli, original", "BKY original", Group.PLUG_IN, _INDEPENDENT,
        formula=r"\Delta(i) = \frac{\alpha' i}{m-r},\quad \alpha' = \frac{\alpha}{1+\alpha}",
        idea="Runs Benjamini-Hochberg twice at a slightly lower level α′, the second time as if the r "
        "first-pass discoveries were not among the nulls.",
        use="To match the two-stage method of Prism or statsmodels, or what economists call sharpened "
        "q-values.",
        citations=(papers.BKY_2006,),
        in_r="mutoss::two.stage", in_statsmodels="fdr_tsbky",
        in_prism="Two-stage step-up method of Benjamini, Krieger and Yekutieli",
        other_names=(
            "BKY", "Benjamini-Krieger-Yekutieli", "sharpened q-values", "fdr_2sbky", "fdr_twostage",
        ),
    ),
    Entry(
        "quant", Quant, "Quantile LSU (Median LSU at q = ½)", "Median LSU", Group.PLUG_IN, _INDEPENDENT,
        formula=_PLUG_IN + r"\frac{(1-p_{(k)})m}{m-k+1},\quad k = \max(1, \lfloor qm \rfloor)",
        idea="Estimates the share of true nulls from the median p-value, or another quantile.",
        use="Independent tests with weak effects. It loses control under correlation when effects are rare.",
        citations=(papers.BKY_2006, papers.BR_2009),
    ),
    Entry(
        "qvalue", QValue, "q-value (Storey-Tibshirani)", "q-value", Group.PLUG_IN,
        Guarantee("FDR", estimate_only=True),
        formula=r"\Delta(i) = \frac{\alpha i}{\hat\pi_0 m}",
        idea="Estimates the share of true nulls at λ = 0.05, 0.10, …, 0.95, smooths the estimates with a "
        "spline, and takes its value at 0.95, capped at 1.",
        use="Thousands of nearly independent tests, or to match R's qvalue package.",
        citations=(papers.ST_2003,),
        in_r="qvalue::qvalue",
        other_names=("Storey-Tibshirani", "q-values"),
    ),
    Entry(
        "br1s", BR1S, "Blanchard-Roquain one-stage (BR-1S)", "BR-1S", Group.ONE_STAGE, _ROBUST,
        formula=r"\Delta(i) = \min\left(\frac{(1-\lambda)\alpha i}{m-i+1},\ \lambda\right)",
        idea="Bends the line upwards, since many discoveries mean few true nulls, and stops it at λ.",
        use="When you want thresholds that are fixed in advance, and expect effects in under half the tests.",
        citations=(papers.BR_2009,),
        in_r="mutoss::indepBR (its lambda is a multiple of α)",
    ),
    Entry(
        "fdr09", FDR09, "Finner-Dickhaus-Roters (FDR09)", "FDR09", Group.ONE_STAGE,
        Guarantee("FDR", large_m_only=True),
        formula=r"\Delta(i) = \min\left(\frac{\alpha i}{m-(1-\alpha)i},\ \frac{\alpha i}{\eta m}\right)",
        idea="Follows the AORC, but never above Benjamini-Hochberg's line divided by η.",
        use="Many tests, at most weakly correlated, with a share of true nulls above η. η must be "
        "above α, or it rejects everything.",
        citations=(papers.FDR_2009,),
    ),
    Entry(
        "gbs", GBS, "Gavrilov-Benjamini-Sarkar (GBS)", "GBS", Group.ONE_STAGE, _INDEPENDENT,
        formula=r"\Delta(i) = \frac{\alpha i}{m+1-(1-\alpha)i}",
        idea="Walks up from the smallest p-value along nearly the AORC, and stops at the first one above it.",
        use="Independent tests, with no parameter to choose.",
        citations=(papers.GBS_2009,),
        in_r="mutoss::multiple.down", in_statsmodels="fdr_gbs",
    ),
    Entry(
        "aorc", AORC, "Asymptotically optimal rejection curve (AORC)", "AORC", Group.ONE_STAGE, Guarantee(),
        formula=r"\Delta(i) = \frac{\alpha i}{m-(1-\alpha)i}",
        idea="The curve that would spend all of α whatever the share of true nulls, given endless tests.",
        use="Never as it stands. It is the ideal that BR-1S, FDR09 and GBS approach.",
        citations=(papers.FDR_2009,),
        refusal="The AORC is a curve only: its last threshold is 1, so it would reject every test. "
        "Use br1s, fdr09 or gbs, which follow it and repair its end.",
    ),
    Entry(
        "custom", Custom, "Your own curve", "Own curve", Group.ONE_STAGE, Guarantee(),
        formula=r"\Delta(i) = \alpha\, c(i/m)",
        idea="Follows a curve c that runs straight from the origin through points of your choice.",
        use="To explore in simulation what a curve gains and what it breaks. Not for published results.",
        needs_parameters=True,
    ),
    Entry(
        "by", BY, "Benjamini-Yekutieli", "Benjamini-Yekutieli", Group.DEPENDENCE, _ALWAYS,
        formula=r"\Delta(i) = \frac{\alpha i}{m\,(1 + \frac12 + \dots + \frac1m)}",
        idea="Lowers Benjamini-Hochberg's line by about the logarithm of m, enough for any dependence.",
        use="When you need a proof and cannot say how the tests are related.",
        citations=(papers.BY_2001,),
        in_r='p.adjust(method = "BY")', in_statsmodels="fdr_by",
        in_prism="Corrected method of Benjamini and Yekutieli",
        other_names=("fdr_n", "fdr_c", "fdrcorr"),
    ),
    Entry(
        "shape", Shape, "Shape-function step-up", "Shape", Group.DEPENDENCE, _ALWAYS,
        formula=r"\Delta(i) = \frac{\alpha\,\beta(i)}{m},\quad \beta(i) = \sum_{k \le i} k\,\nu(k)",
        idea="Puts the cost of allowing any dependence where a prior ν says the number of discoveries "
        "will not be.",
        use="Unknown dependence, when you can say beforehand roughly how many discoveries to expect.",
        citations=(papers.BR_2008,),
        in_r="mutoss::BlaRoq (the exponential prior by default)",
    ),
    Entry(
        "brdep", BRDep, "Blanchard-Roquain for dependence (BR-dep)", "BR-dep", Group.DEPENDENCE, _POSITIVE,
        formula=r"\Delta(i) = \frac{\alpha\,\beta(i)}{2m}\,F\!\left(\frac{r}{m}\right),\quad "
        r"F(x) = \begin{cases} 1 & x \le 1/\kappa \\ \frac{1+\sqrt{1-4(1-x)/\kappa}}{2(1-x)} & "
        r"\text{otherwise} \end{cases}",
        idea="Runs a strict step-up at α/(2κ) first, and wins back the halved level if its r discoveries "
        "are most of the tests.",
        use="Positively dependent (PRDS) tests of which well over half have a strong effect. With a prior, "
        "the proof covers any dependence; with none, β(i) = i.",
        citations=(papers.BR_2009,),
    ),
    Entry(
        "brdep_holm", BRDepHolm, "Blanchard-Roquain after Holm (BR-dep-Holm)", "BR-dep-Holm",
        Group.DEPENDENCE, _POSITIVE,
        formula=r"\Delta(i) = \frac{\alpha\,\beta(i)}{2(m-r)}",
        idea="Runs Holm at α/2 first, and takes its r discoveries out of the count of possible nulls.",
        use="As a baseline for BR-dep. It gains only when Holm alone rejects over half the tests. With a "
        "prior, the proof covers any dependence; with none, β(i) = i.",
        citations=(papers.BR_2009,),
    ),
    Entry(
        "lsu", LSU, "Benjamini-Hochberg (LSU)", "Benjamini-Hochberg", Group.CLASSIC, _POSITIVE,
        formula=r"\Delta(i) = \frac{\alpha i}{m}",
        idea="The linear step-up: finds the last sorted p-value under a straight line that ends at α, and "
        "rejects up to there.",
        use="The standard. Take it when you need a proof under positive dependence (PRDS), or expect "
        "few effects.",
        citations=(papers.BH_1995, papers.BY_2001),
        in_r='p.adjust(method = "BH")', in_statsmodels="fdr_bh",
        in_prism="Original FDR method of Benjamini and Hochberg",
        other_names=("fdr", "fdr_i", "fdr_p", "linear step-up"),
    ),
    Entry(
        "oracle", Oracle, "LSU oracle", "Oracle", Group.CLASSIC,
        Guarantee("FDR", Dependence.POSITIVE, proviso=", given the true π₀"),
        formula=r"\Delta(i) = \frac{\alpha i}{\pi_0 m}",
        idea="Benjamini-Hochberg as run by someone who knows the share of true nulls.",
        use="As the yardstick in simulations. On real data π₀ is not known.",
        citations=(papers.BR_2009,),
        in_r="mutoss::oracleBH", needs_parameters=True,
    ),
    Entry(
        "hommel", Hommel, "Hommel", "Hommel", Group.CLASSIC, Guarantee("FWER", Dependence.POSITIVE),
        formula=r"\Delta(i) = \frac{\alpha}{h},\quad h = \max\{n : n\,p_{(m-n+j)} > j\alpha"
        r"\text{ for all } j \le n\}",
        idea="Finds the most tests, h, that Simes' test lets all be null, and shares α among only so many.",
        use="Wherever Hochberg would do: it rests on the same assumption, and never finds less.",
        citations=(papers.HOMMEL_1988, papers.SARKAR_1998, papers.BY_2001),
        in_r='p.adjust(method = "hommel")', in_statsmodels="hommel",
        other_names=("ho",),
    ),
    Entry(
        "hochberg", Hochberg, "Hochberg", "Hochberg", Group.CLASSIC, Guarantee("FWER", Dependence.POSITIVE),
        formula=r"\Delta(i) = \frac{\alpha}{m-i+1}",
        idea="Holm's thresholds, walked from the largest p-value down.",
        use="A few confirmatory tests that are independent or positively dependent (PRDS).",
        citations=(papers.HOCHBERG_1988, papers.SARKAR_1998, papers.BY_2001),
        in_r='p.adjust(method = "hochberg")', in_statsmodels="simes-hochberg",
        other_names=("sh",),
    ),
    Entry(
        "holm", Holm, "Holm", "Holm", Group.CLASSIC, Guarantee("FWER", Dependence.UNKNOWN),
        formula=r"\Delta(i) = \frac{\alpha}{m-i+1}",
        idea="Bonferroni, with one test fewer to pay for after each rejection.",
        use="When even one false discovery is costly. It never finds less than Bonferroni.",
        citations=(papers.HOLM_1979,),
        in_r='p.adjust(method = "holm")', in_statsmodels="holm",
        other_names=("h", "Holm-Bonferroni", "Bonferroni-Holm"),
    ),
    Entry(
        "holm_sidak", HolmSidak, "Holm-Šidák", "Holm-Šidák", Group.CLASSIC, Guarantee("FWER"),
        formula=r"\Delta(i) = 1 - (1-\alpha)^{1/(m-i+1)}",
        idea="Šidák, with one test fewer to pay for after each rejection.",
        use="Independent tests, or to match the default of statsmodels. It finds barely more than Holm.",
        citations=(papers.HC_1987, papers.SIDAK_1967),
        in_r="mutoss::SidakSD", in_statsmodels="holm-sidak", in_prism="Holm-Šídák",
        other_names=("hs", "Šidák-Holm"),
    ),
    Entry(
        "sidak", Sidak, "Šidák", "Šidák", Group.CLASSIC, Guarantee("FWER"),
        formula=r"\Delta(i) = 1 - (1-\alpha)^{1/m}",
        idea="The one threshold that independent true nulls all miss with a chance of exactly 1 − α.",
        use="Independent tests, when one fixed threshold must be stated. It is barely above Bonferroni's.",
        citations=(papers.SIDAK_1967,),
        in_r="mutoss::sidak", in_statsmodels="sidak", in_prism="Šídák",
        other_names=("s", "Šidák-Bonferroni", "Dunn-Šidák"),
    ),
    Entry(
        "bonferroni", Bonferroni, "Bonferroni", "Bonferroni", Group.CLASSIC,
        Guarantee("FWER", Dependence.UNKNOWN),
        formula=r"\Delta(i) = \frac{\alpha}{m}",
        idea="Shares α equally among the tests.",
        use="When one fixed threshold must be stated in advance.",
        citations=(papers.DUNN_1961,),
        in_r='p.adjust(method = "bonferroni")', in_statsmodels="bonferroni",
        other_names=("b", "bonf", "Bonferroni-Dunn"),
    ),
    Entry(
        "uncorrected", Uncorrected, "No correction", "No correction", Group.CLASSIC, Guarantee(),
        formula=r"\Delta(i) = \alpha",
        idea="Judges each test as if it were the only one.",
        use="Only to see what correction changes.",
        in_r='p.adjust(method = "none")',
    ),
)
# fmt: on

REGISTRY = {entry.key: entry for entry in _ENTRIES}

"""The terms that the pages use."""

GLOSSARY = {
    "Discovery": "A test whose null hypothesis is rejected. It is false if the test has no real effect.",
    "FDP, false discovery proportion": "The share of one study's discoveries that are false, or 0 if it has "
    "none. On real data it is never known.",
    "FDR, false discovery rate": "The FDP averaged over repeated studies. Holding it at 5% does not promise "
    "that at most 5% of the list in hand is false.",
    "FWER, family-wise error rate": "The chance of making even one false discovery. It is never below the "
    "FDR.",
    "Power": "The share of the real effects that are discovered, on average.",
    "FNR, false non-discovery rate": "Among the tests that are not discoveries, the share that have a real "
    "effect, on average.",
    "π₀": "The share of the tests that have no real effect: the true nulls. An adaptive method estimates it.",
    "PRDS": "Positive regression dependence on a subset, the kind of positive dependence that the proofs "
    "need: learning that a true null's p-value is large makes the others no less likely to be large. "
    "Positive correlation alone does not give it. One-sided Gaussian tests with no negative correlation "
    "have it; two-sided ones need not.",
    "Step-up": "Walk from the largest p-value down, stop at the first one under its threshold, and reject it "
    "and all smaller ones.",
    "Step-down": "Walk from the smallest p-value up, and reject until one is above its threshold.",
    "LSU, linear step-up": "Benjamini and Hochberg's method: a step-up along a straight line that ends at α.",
    "AORC, asymptotically optimal rejection curve": "The bent curve that would spend all of α whatever π₀ "
    "is, given endless tests. It ends at 1, so stepping up along it rejects everything.",
    "BR-1S": "Blanchard and Roquain's one-stage method: a step-up just under the AORC, going flat at λ.",
    "Adjusted p-value": "The smallest level α at which a test becomes a discovery, with λ held at the "
    "value in use. As λ follows α by default, a new α gives new adjusted values. An adaptive "
    "method's can be under the raw p-value: when the list holds a larger share of the tests than the share "
    "estimated to be null, its estimated FDR is below the p-value at which it ends.",
    "q-value": "Storey and Tibshirani's estimate of the FDR of the list that ends at a test. It is an "
    "estimate: no proof says that it holds the FDR at α. Economists' “sharpened q-values” are something "
    "else, the adjusted p-values of `tsbky`.",
    "Local fdr": "An estimate of the chance that one test, given its p-value, has no real effect. For the "
    "weakest discoveries it is well above the list's FDR. It is unreliable with under 30 discoveries.",
    "Filter, weight, covariate": "Each must be independent of the p-values of the true nulls. Mean "
    "expression, allele frequency and sample size usually are. A fold change, a test statistic or a "
    "“significant” flag is not, even if nobody looked at a p-value, and using one voids the guarantee.",
}

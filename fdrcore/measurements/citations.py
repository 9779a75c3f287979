"""The papers behind the moderated test and the rotation check."""

from fdrcore.procedures.citations import Citation

SMYTH_2004 = Citation(
    ("Smyth, G. K.",),
    2004,
    "Linear models and empirical Bayes methods for assessing differential expression in microarray "
    "experiments",
    "Statistical Applications in Genetics and Molecular Biology",
    3,
    "Article 3",
)
LANGSRUD_2005 = Citation(("Langsrud, Ø.",), 2005, "Rotation tests", "Statistics and Computing", 15, "53–60")

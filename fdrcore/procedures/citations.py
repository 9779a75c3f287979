"""The papers behind the procedures."""

import unicodedata
from dataclasses import dataclass

from fdrcore._version import RELEASE_YEAR, __version__
from fdrcore.text import listed


@dataclass(frozen=True)
class Citation:
    authors: tuple[str, ...]  # each as "Surname, Initials"
    year: int
    title: str
    journal: str
    volume: int
    pages: str

    @property
    def surnames(self) -> list[str]:
        return [author.partition(",")[0] for author in self.authors]

    @property
    def short(self) -> str:
        return f"{listed(self.surnames)}, {self.year}"

    @property
    def full(self) -> str:
        return (
            f"{listed(self.authors)} ({self.year}). {self.title}. {self.journal} {self.volume}, {self.pages}."
        )

    @property
    def bibtex(self) -> str:
        fields = {
            "author": " and ".join(self.authors),
            "title": "{" + self.title + "}",
            "journal": self.journal,
            "year": self.year,
            "volume": self.volume,
            "pages": self.pages.replace("–", "--"),
        }
        body = ",\n".join(f"  {name} = {{{value}}}" for name, value in fields.items())
        key = unicodedata.normalize("NFKD", self.surnames[0].lower()).encode("ascii", "ignore").decode()
        return f"@article{{{key}{self.year},\n{body}\n}}"


# @misc, since plain BibTeX has no @software and drops a version field.
SOFTWARE_BIBTEX = f"""@misc{{fdrcore,
  author = {{{{The fdrcore authors}}}},
  title = {{{{fdrcore: adaptive false discovery rate control}}}},
  year = {{{RELEASE_YEAR}}},
  howpublished = {{Python package and web app}},
  version = {{{__version__}}},
  note = {{Version {__version__}}}
}}"""

_ANNALS = "Annals of Statistics"
_JRSS = "Journal of the Royal Statistical Society, Series B"

HOLM_1979 = Citation(
    ("Holm, S.",),
    1979,
    "A simple sequentially rejective multiple test procedure",
    "Scandinavian Journal of Statistics",
    6,
    "65–70",
)
HOCHBERG_1988 = Citation(
    ("Hochberg, Y.",),
    1988,
    "A sharper Bonferroni procedure for multiple tests of significance",
    "Biometrika",
    75,
    "800–802",
)
DUNN_1961 = Citation(
    ("Dunn, O. J.",),
    1961,
    "Multiple comparisons among means",
    "Journal of the American Statistical Association",
    56,
    "52–64",
)
BH_1995 = Citation(
    ("Benjamini, Y.", "Hochberg, Y."),
    1995,
    "Controlling the false discovery rate: a practical and powerful approach to multiple testing",
    _JRSS,
    57,
    "289–300",
)
BH_1997 = Citation(
    ("Benjamini, Y.", "Hochberg, Y."),
    1997,
    "Multiple hypotheses testing with weights",
    "Scandinavian Journal of Statistics",
    24,
    "407–418",
)
GRW_2006 = Citation(
    ("Genovese, C. R.", "Roeder, K.", "Wasserman, L."),
    2006,
    "False discovery control with p-value weighting",
    "Biometrika",
    93,
    "509–524",
)
BY_2001 = Citation(
    ("Benjamini, Y.", "Yekutieli, D."),
    2001,
    "The control of the false discovery rate in multiple testing under dependency",
    _ANNALS,
    29,
    "1165–1188",
)
ST_2003 = Citation(
    ("Storey, J. D.", "Tibshirani, R."),
    2003,
    "Statistical significance for genomewide studies",
    "Proceedings of the National Academy of Sciences",
    100,
    "9440–9445",
)
STS_2004 = Citation(
    ("Storey, J. D.", "Taylor, J. E.", "Siegmund, D."),
    2004,
    "Strong control, conservative point estimation and simultaneous conservative consistency of false "
    "discovery rates: a unified approach",
    _JRSS,
    66,
    "187–205",
)
BKY_2006 = Citation(
    ("Benjamini, Y.", "Krieger, A. M.", "Yekutieli, D."),
    2006,
    "Adaptive linear step-up procedures that control the false discovery rate",
    "Biometrika",
    93,
    "491–507",
)
STRIMMER_2008 = Citation(
    ("Strimmer, K.",),
    2008,
    "A unified approach to false discovery rate estimation",
    "BMC Bioinformatics",
    9,
    "303",
)
BR_2008 = Citation(
    ("Blanchard, G.", "Roquain, E."),
    2008,
    "Two simple sufficient conditions for FDR control",
    "Electronic Journal of Statistics",
    2,
    "963–992",
)
BR_2009 = Citation(
    ("Blanchard, G.", "Roquain, E."),
    2009,
    "Adaptive false discovery rate control under independence and dependence",
    "Journal of Machine Learning Research",
    10,
    "2837–2871",
)
FDR_2009 = Citation(
    ("Finner, H.", "Dickhaus, T.", "Roters, M."),
    2009,
    "On the false discovery rate and an asymptotically optimal rejection curve",
    _ANNALS,
    37,
    "596–618",
)
GBS_2009 = Citation(
    ("Gavrilov, Y.", "Benjamini, Y.", "Sarkar, S. K."),
    2009,
    "An adaptive step-down procedure with proven FDR control under independence",
    _ANNALS,
    37,
    "619–629",
)
RBWJ_2019 = Citation(
    ("Ramdas, A. K.", "Barber, R. F.", "Wainwright, M. J.", "Jordan, M. I."),
    2019,
    "A unified treatment of multiple testing with prior knowledge using the p-filter",
    _ANNALS,
    47,
    "2790–2821",
)
BB_2014 = Citation(
    ("Benjamini, Y.", "Bogomolov, M."),
    2014,
    "Selective inference on multiple families of hypotheses",
    _JRSS,
    76,
    "297–318",
)
IH_2021 = Citation(
    ("Ignatiadis, N.", "Huber, W."),
    2021,
    "Covariate powered cross-weighted multiple testing",
    _JRSS,
    83,
    "720–751",
)
GMKS_2019 = Citation(
    ("Goeman, J. J.", "Meijer, R. J.", "Krebs, T. J. P.", "Solari, A."),
    2019,
    "Simultaneous control of all false discovery proportions in large-scale multiple hypothesis testing",
    "Biometrika",
    106,
    "841–856",
)
SIDAK_1967 = Citation(
    ("Šidák, Z.",),
    1967,
    "Rectangular confidence regions for the means of multivariate normal distributions",
    "Journal of the American Statistical Association",
    62,
    "626–633",
)
HC_1987 = Citation(
    ("Holland, B. S.", "Copenhaver, M. D."),
    1987,
    "An improved sequentially rejective Bonferroni test procedure",
    "Biometrics",
    43,
    "417–423",
)
HOMMEL_1988 = Citation(
    ("Hommel, G.",),
    1988,
    "A stagewise rejective multiple test procedure based on a modified Bonferroni test",
    "Biometrika",
    75,
    "383–386",
)
SARKAR_1998 = Citation(
    ("Sarkar, S. K.",),
    1998,
    "Some probability inequalities for ordered MTP2 random variables: a proof of the Simes conjecture",
    _ANNALS,
    26,
    "494–504",
)

"""Known p-values, dressed in random shapes and formats: the answer is the clean one, or a question."""

import bz2
import gzip
import itertools
import lzma
import random
from collections import Counter

import pytest

from fdrcore.tables.options import Question
from tests.tables import files

NAMES = [
    "mood",
    "sleep quality",
    "pain",
    "IL-6",
    "Größe",
    "reaction time",
    "BMI",
    "cortisol",
    "grip",
    "focus",
    "HbA1c",
    "recall",
]
HEADINGS = ["p", "P-value", "pvalue", "p-Wert", "Sig.", "Pr(>F)", "valor p", "P.Value", "raw_p"]


class Dresser(random.Random):
    """Each shape gives its tables, and notes in `planted` each p-value that it writes."""

    def begin(self):
        self.planted, self.mark, self.bare = [], self.choice("..,"), self.random() < 0.3

    def number(self, low=-2, high=2):
        return f"{self.uniform(low, high):.2f}".replace(".", self.mark)

    def p(self):
        self.planted.append(self.randint(1, 999 if self.random() < 0.6 else 49) / 1000)
        return f"{self.planted[-1]:.3f}"[self.bare :].replace(".", self.mark)

    def things(self, fewest=3):
        return self.sample(NAMES, self.randint(fewest, 9))

    def column(self):
        makers = {
            self.choice(HEADINGS): self.p,
            "estimate": self.number,
            "SE": lambda: self.number(0, 1),
            "n": lambda: "40",
        }
        kept = [*list(makers)[:1], *self.sample(list(makers)[1:], self.randint(0, 3))]
        self.shuffle(kept)
        return [
            [["Outcome", *kept], *([thing, *(makers[name]() for name in kept)] for thing in self.things())]
        ]

    def two_header_rows(self):
        body = [[thing, self.number(), self.p(), self.number(), self.p()] for thing in self.things()]
        return [[["", "Women", "", "Men", ""], ["Outcome", "d", "p", "d", "p"], *body]]

    def several(self):
        means = [
            ["Group", "mean", "SD"],
            *([thing, self.number(0, 1), self.number(0, 1)] for thing in self.things()),
        ]
        return self.sample([*self.column(), *self.column(), means], 3)

    def pairs(self):
        things, sides = self.things(4), self.choice([{1}, {-1}, {1, -1}])
        p = {frozenset(pair): self.p() for pair in itertools.combinations(things, 2)}
        diagonal, gap = self.choice(["", "1", "NA", "-"]), self.choice(["", "NA"])
        rows = [
            [
                a,
                *(
                    diagonal if a == b else p[frozenset((a, b))] if (1 if i < j else -1) in sides else gap
                    for j, b in enumerate(things)
                ),
            ]
            for i, a in enumerate(things)
        ]
        return [[["", *things], *rows]]

    def contrasts(self):
        headings = ["early", "middle", "late"][: self.randint(2, 3)]
        return [
            [["Outcome", *headings], *([thing, *(self.p() for _ in headings)] for thing in self.things(4))]
        ]

    def dressed(self):
        self.begin()
        shape = self.choice([self.column, self.two_header_rows, self.several, self.pairs, self.contrasts])
        tables, title, note = (
            shape(),
            self.choice(["", "Table 2. Main results"]),
            self.choice(["", "Note. All tests are two-sided."]),
        )
        stacked = (
            [[title]] * bool(title)
            + [row for table in tables for row in [*table, []]]
            + [[note]] * bool(note)
        )
        beside = [
            [
                cell
                for table, row in zip(tables, rows, strict=True)
                for cell in [*(row or [""] * len(table[0])), ""]
            ]
            for rows in itertools.zip_longest(*tables)
        ]
        formats = [
            lambda: files.delimited(self.choice([stacked, beside]), self.choice(",;\t")),
            lambda: files.delimited(self.choice([stacked, beside]), self.choice(",;\t")),
            lambda: f"<h1>{title}</h1>{''.join(map(files.web_table, tables))}<p>{note}</p>",
            lambda: "\n".join([title, "", *map(files.markdown_table, tables), note]),
            lambda: "\n".join([title, *map(files.latex_table, tables), note]),
            lambda: files.word_document("".join(map(files.word_table, tables))),
        ]
        content = self.choice(formats)()
        if self.random() < 0.05:  # they are slow to open
            content = files.workbook(
                self.choice([{"S": stacked}, {"S": beside}, dict(zip("ABC", tables, strict=False))]), (1, 1)
            )
        if isinstance(content, str):
            content = content.encode(self.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
        return self.choice([bytes, bytes, gzip.compress, bz2.compress, lzma.compress])(content)


def followed(content):
    """The data after taking the first answer to a question, and all that the notices offer."""
    options = {}
    try:
        data = files.read(content)
    except Question as question:
        data = files.read(content, **(options := dict(question.remedies[0].changes)))
    for code in ("several-sheets", "several-tables", "several-columns"):
        for notice in [notice for notice in data.notices if notice.code == code]:
            data = files.read(content, **(options := options | notice.remedies[0].changes))
    return data, options


@pytest.mark.parametrize("seed", range(4))
def test_every_p_value_is_a_test_or_is_offered_and_nothing_else_is(seed):
    dresser, unaided = Dresser(seed), Counter()
    for case in range(100):
        data, options = followed(content := dresser.dressed())
        assert files.values(data) == sorted(dresser.planted), case
        assert files.values(files.read(content, **data.tests.provenance.keywords)) == sorted(dresser.planted)
        unaided[not options] += 1
    assert min(unaided[True], unaided[False]) > 20

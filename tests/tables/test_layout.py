"""Separators, headers and notes in tables that are set out in less usual ways."""

import pytest

from tests.tables.files import codes, read, values


@pytest.mark.parametrize("separator", "\t;")
@pytest.mark.parametrize("length", [20, 2000])
def test_lists_within_cells_do_not_decide_the_separator(separator, length):
    genes = ", ".join(map(str, range(1000, 1000 + length)))
    rows = [["Term", "PValue", "Genes"], ["growth", "0.01", genes], ["death", "0.3", genes[6:]]]
    assert values(read("".join(separator.join(row) + "\n" for row in rows))) == [0.01, 0.3]


def test_a_header_between_settings_and_an_empty_row():
    text = "Alpha,0.05,\n,,\nPair,Summary,Individual P Value\n,,\na vs. b,*,0.01\na vs. c,ns,0.3\n"
    assert values(read(text)) == [0.01, 0.3]


BLOCK = "site = {}:\n contrast estimate p.value\n a - b        0.50   0.040\n a - c        0.25   0.310\n\n"
NOTE = "P value adjustment: {} method for 3 estimates\n\n"


@pytest.mark.parametrize(
    ("first_block", "adjusted"),
    [(BLOCK.format("N"), True), (BLOCK.format("N") + NOTE.format("none"), False), (BLOCK.format("S"), False)],
)
def test_a_closing_note_reaches_the_blocks_that_have_none(first_block, adjusted):
    data = read(first_block + BLOCK.format("S") + NOTE.format("tukey"), table=1)
    assert ("already-adjusted" in codes(data)) == adjusted


def test_a_note_does_not_decide_the_separator():
    assert values(read("mood, 0.04\nsleep, 0.3\nNote: p < .05 is significant.\n")) == [0.04, 0.3]


@pytest.mark.parametrize("separator", "\t,")
def test_a_separator_in_every_line_needs_no_bare_number(separator):
    text = "trait,HR (95% CI)\nold age,0.50 (0.25-1.00)\nsex,1.10 (0.55-2.20)\n".replace(",", separator)
    assert read(text, statistics="auto").p[0] == pytest.approx(0.05, abs=0.001)

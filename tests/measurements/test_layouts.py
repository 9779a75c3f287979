import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from fdrcore import InputError, read_measurements
from fdrcore.measurements.asking import likely_keywords, looks_like_measurements
from fdrcore.measurements.proposals import proposals_for
from fdrcore.tables.options import Format
from fdrcore.tables.read import parse
from tests.measurements import sheets
from tests.measurements.sheets import FEATURES, POST, PRE, csv

LONG = {"group": "visit", "feature": "measure", "value": "score"}
PATTERNS = {"first": "pre_*", "second": "post_*"}
# Each with the keywords for independent groups, and those that make pairs.
LAYOUTS = [
    (sheets.in_rows, {"group": "visit"}, {"subject": "subject"}),
    (sheets.in_long_format, LONG, {"subject": "subject"}),
    (sheets.in_named_columns, PATTERNS, {"paired": True}),
    (sheets.under_a_row_of_groups, {"group": "visit"}, {"subject": "subject"}),
    (sheets.a_row_for_each_subject, {"first": "*_pre", "second": "*_post"}, {"subject": "subject"}),
]
WELCH, PAIRED = stats.ttest_ind(POST, PRE, equal_var=False).pvalue, stats.ttest_rel(POST, PRE).pvalue


def notices(tests):
    return {notice.code: notice.cause for notice in tests.notices}


def refusal(content, **keywords):
    with pytest.raises(InputError) as caught:
        read_measurements(content, **keywords)
    return caught.value


@pytest.mark.parametrize(("layout", "keywords", "pairing"), LAYOUTS)
def test_pairs_go_by_subject_in_every_layout(layout, keywords, pairing):
    tests = read_measurements(csv(layout()), **keywords, **pairing)
    table = tests.to_frame()
    assert list(table.index) == FEATURES
    assert_allclose(table["p"], PAIRED)
    assert_allclose(table["effect"], (POST - PRE).mean())
    assert "Compared “post” with “pre” in 6 pairs" in tests.reading
    assert not tests.notices


@pytest.mark.parametrize(("layout", "keywords", "_"), LAYOUTS[:4])
def test_independent_groups_in_every_layout(layout, keywords, _):
    assert_allclose(read_measurements(csv(layout()), **keywords).p, WELCH)


@pytest.mark.parametrize(("layout", "_", "__"), LAYOUTS)
def test_the_first_proposal_is_the_right_reading(layout, _, __):
    content = csv(layout())
    assert looks_like_measurements(parse(content, Format()))
    proposal = proposals_for(parse(content, Format()))[0]
    assert list(proposal.sizes.items()) == [("pre", 6), ("post", 6)]
    assert_allclose(read_measurements(content, **likely_keywords(proposal)).p, PAIRED)
    assert_allclose(read_measurements(content, **refusal(content).remedies[0].changes).p, PAIRED)


@pytest.mark.parametrize(
    ("header", "sizes", "paired"),
    [
        ("ctl1,ctl2,ctl3,drug1,drug2,drug3", {"ctl": 3, "drug": 3}, False),
        ("Control,,,Treated,,", {"Control": 3, "Treated": 3}, False),
        ("KO,KO,KO,WT,WT,WT", {"WT": 3, "KO": 3}, False),
        ("I  A_r1,I B_r1,I A_r2,I  B_r2,I A_r3,I B_r3", {"A": 3, "B": 3}, False),
        ("a_1,a_2,a_mean,b_1,b_2,b_mean", {"a": 2, "b": 2}, False),
        ("m1.after,m2.after,m3.after,m1.before,m2.before,m3.before", {"before": 3, "after": 3}, True),
        ("x[1]_1,x[1]_2,x[1]_3,y*_1,y*_2,y*_3", {"x": 3, "y": 3}, False),
    ],
)
def test_groups_are_proposed_from_the_columns_names(header, sizes, paired):
    content = f"gene,{header}\nA,1.5,2.25,3.5,4.1,5.2,7.3\nB,3.5,2.5,1.1,4.6,4.2,5.9\n".encode()
    proposal = proposals_for(parse(content, Format()))[0]
    assert (list(proposal.sizes.items()), proposal.pairs_likely) == (list(sizes.items()), paired)
    table = read_measurements(content, **likely_keywords(proposal)).to_frame()
    assert {name: table[f"n_{name}"].iloc[0] for name in sizes} == sizes


def test_a_table_of_results_is_not_taken_for_measurements():
    content = b"gene,tissue,fc,se,pvalue\nA,gut,1.5,.3,x\nB,gut,2,.4,.2\nC,skin,1,.2,.3\nD,skin,3,.5,.1\n"
    assert not looks_like_measurements(parse(content, Format()))
    matrix = b"gene,a_1,a_2,b_1,b_2\nA,.01,.5,.2,.9\nB,.3,.04,.7,.6\n"
    assert not looks_like_measurements(parse(matrix, Format()))
    assert looks_like_measurements(parse(matrix.replace(b".9", b"1.9"), Format()))


def test_the_order_of_the_groups_is_the_users_and_is_said():
    tests = read_measurements(csv(sheets.in_rows()), group="visit", levels=("post", "pre"))
    assert_allclose(tests.to_frame()["effect"], PRE.mean() - POST.mean())
    assert "mean of “pre” minus that of “post”, so a positive one is higher in “pre”" in tests.reading


def test_three_groups_ask_which_two():
    content = csv(pd.concat([sheets.in_rows(), sheets.in_rows()[:2].assign(visit="later")]))
    error = refusal(content, group="visit")
    assert "“pre” (6), “post” (6) and “later” (2)" in error.cause
    assert_allclose(read_measurements(content, group="visit", **error.remedies[0].changes).p, WELCH)


@pytest.mark.parametrize(("layout", "keywords", "pairing"), LAYOUTS[:2])
def test_unmatched_subjects_are_named(layout, keywords, pairing):
    frame = layout().query("not (subject == 's2' and visit == 'post')")
    tests = read_measurements(csv(frame), **keywords, **pairing)
    assert "“s2” (only in “pre”)" in notices(tests)["unmatched"]
    assert_allclose(tests.p, stats.ttest_rel(POST.drop("s2"), PRE.drop("s2")).pvalue)


@pytest.mark.parametrize(("layout", "keywords", "pairing"), LAYOUTS[:2])
def test_a_feature_measured_twice_is_refused_by_name(layout, keywords, pairing):
    content = csv(pd.concat([layout(), layout()[2:3]]))
    assert (
        "“mood” is measured more than once for “s3” in “pre”" in refusal(content, **keywords, **pairing).cause
    )
    assert "Average them" in notices(read_measurements(content, **keywords))["repeated-subjects"]


@pytest.mark.parametrize(("layout", "keywords", "_"), LAYOUTS[:2])
def test_subjects_in_both_groups_are_pointed_out(layout, keywords, _):
    content = csv(layout())
    (notice,) = (one for one in read_measurements(content, **keywords).notices if one.remedies)
    assert_allclose(read_measurements(content, **keywords, **notice.remedies[0].changes).p, PAIRED)


def test_subjects_in_one_group_each_are_independent():
    frame = sheets.in_rows().assign(subject=lambda rows: rows["subject"] + rows["visit"])
    assert_allclose(read_measurements(csv(frame), group="visit", subject="subject").p, WELCH)
    assert "No subject is in both" in refusal(csv(frame), group="visit", subject="subject", paired=True).cause


def test_pairing_by_position_is_refused():
    assert "never by the order of rows" in refusal(csv(sheets.in_rows()), group="visit", paired=True).cause
    named = {"first": ["pre_s1", "pre_s2"], "second": ["post_s2", "post_s1"], "paired": True}
    assert "never by the order of the columns" in refusal(csv(sheets.in_named_columns()), **named).cause


def test_subjects_are_not_silently_tested_as_features():
    error = refusal(csv(sheets.a_row_for_each_subject()), first="*_pre", second="*_post", paired=True)
    assert error.remedies[0].changes == {"subject": "subject"}


def test_identifiers_and_excluded_columns_are_not_outcomes():
    frame = sheets.in_rows().drop(columns="subject")
    frame = frame.assign(
        sample_id=np.arange(12) * 7, X=np.arange(12)[::-1], age=np.arange(12) * 3, ID1=PRE.size
    )
    tests = read_measurements(csv(frame), group="visit", exclude="age")
    assert list(tests.to_frame().index) == [*FEATURES, "ID1"]
    assert "“sample_id” and “X”" in notices(tests)["not-outcomes"]
    assert "1 feature with no variation (“ID1”)" in notices(tests)["missing"]
    assert tests.m == 3


@pytest.mark.parametrize("cell", ["n.d.", "<0.5", "3-4"])
@pytest.mark.parametrize(("layout", "keywords", "_"), LAYOUTS[:4])
def test_a_cell_that_is_no_number_is_refused_or_missing_on_request(layout, keywords, _, cell):
    content = csv(layout()).replace(str(PRE.iloc[1, 1]).encode(), cell.encode())
    assert f"“{cell}” in row" in refusal(content, **keywords).cause
    table = read_measurements(content, **keywords, skip_invalid=True).to_frame()
    assert list(table["n_pre"]) == [6, 5, 6]


def test_a_summary_column_is_not_a_sample():
    content = csv(sheets.in_named_columns().assign(pre_mean=PRE.mean().to_numpy()))
    assert_allclose(
        read_measurements(content, **PATTERNS, **refusal(content, **PATTERNS).remedies[0].changes).p, WELCH
    )


def test_samples_may_be_named_by_numbers_or_just_by_their_group():
    body = csv(sheets.in_named_columns()).partition(b"\n")[2]
    numbered = ",".join(["gene", *map(str, [*range(101, 107), *range(201, 207)])]).encode()
    assert_allclose(read_measurements(numbered + b"\n" + body, first="10?", second="20[1-6]").p, WELCH)
    by_group = b"Group" + b",pre" * 6 + b",post" * 6 + b"\n" + body
    assert_allclose(read_measurements(by_group, group="Group").p, WELCH)
    assert_allclose(read_measurements(by_group, first="pre", second="post").p, WELCH)


def test_the_row_of_groups_may_stand_above_the_samples_names():
    header, groups, _, *rest = csv(sheets.under_a_row_of_groups()).splitlines()
    assert_allclose(read_measurements(b"\n".join([groups, header, *rest]), group="visit").p, WELCH)


def test_no_sample_is_lost_when_the_features_names_are_not_first():
    frame = sheets.under_a_row_of_groups().drop(index=1)
    tests = read_measurements(csv(frame[[*frame.columns[1:], "sample"]]), group="visit")
    assert_allclose(tests.to_frame()["p"][FEATURES], WELCH)


def test_the_readers_formats_are_reused():
    european = sheets.in_rows().to_csv(sep=";", decimal=",", index=False).encode()
    assert_allclose(read_measurements(european, group="visit").p, WELCH)
    workbook = io.BytesIO()
    with pd.ExcelWriter(workbook) as writer:
        pd.DataFrame({"note": ["read me"], "n": [1]}).to_excel(writer, sheet_name="About", index=False)
        for name in ("Blood", "Urine"):
            sheets.in_rows().to_excel(writer, sheet_name=name, index=False)
    tests = read_measurements(workbook.getvalue(), group="visit")
    assert_allclose(tests.p, WELCH)
    assert "Only “Blood” was read" in notices(tests)["several-sheets"]


def test_a_group_spelled_two_ways_is_pointed_out():
    content = csv(sheets.in_rows()).replace(b",post", b",Post", 1)
    tests = read_measurements(content, group="visit", levels=("pre", "post"))
    assert "“Post” counted as another group" in notices(tests)["unmatched"]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"group": "vist"}, "There is no column or row “vist”"),
        ({"first": "pre_*"}, "Only one group's columns"),
        ({"first": "p*", "second": "post_*"}, "Both groups' patterns match"),
        ({"first": "pre_*", "second": "(post)_.*"}, "No column matches"),
        ({**PATTERNS, "group": "visit"}, "both by patterns"),
        ({**PATTERNS, "exclude": "moood"}, "Did you mean “mood”"),
        ({**PATTERNS, "levels": "pre"}, "Name two different groups"),
        ({**PATTERNS, "test": "anova"}, "There is no test"),
        ({"first": "pre_s1", "second": "post_s1"}, "No feature can be tested: 3 with too few values"),
        ({"group": "visit", "value": "score"}, "says what was measured"),
    ],
)
def test_bad_options_name_their_cause(keywords, words):
    assert words in refusal(csv(sheets.in_named_columns()), **keywords).cause


def test_commas_that_could_set_off_thousands_ask():
    content = b"gene\ta1\ta2\tb1\tb2\nA\t1,000\t2,345\t987\t12,001\nB\t1,034\t2,945\t1,987\t2,001\n"
    thousands, decimals = (
        read_measurements(content, first="a*", second="b*", **remedy.changes).to_frame()["mean_a"]["A"]
        for remedy in refusal(content, first="a*", second="b*").remedies
    )
    assert (thousands, decimals) == (1672.5, pytest.approx(1.6725))
    mixed = read_measurements(content.replace(b"\t987", b"\t987.5"), first="a*", second="b*")
    assert mixed.to_frame()["mean_b"]["A"] == (987.5 + 12_001) / 2


def test_a_groups_mean_is_not_one_of_its_samples():
    means = pd.DataFrame([PRE.mean(), PRE.std()]).assign(subject=["Mean", "SD"], visit="pre")
    tests = read_measurements(
        csv(pd.concat([sheets.in_rows(), means]).rename(columns={"subject": "name"})), group="visit"
    )
    assert_allclose(tests.p, WELCH)
    content = csv(sheets.under_a_row_of_groups().assign(Average=["pre", "", *PRE.mean()]))
    assert refusal(content, group="visit").remedies[0].changes == {"exclude": ("Average",)}


def test_a_total_among_the_features_is_pointed_out():
    content = csv(sheets.in_named_columns()).replace(b"pain", b"Total")
    (notice,) = read_measurements(content, **PATTERNS).notices
    assert_allclose(read_measurements(content, **PATTERNS, **notice.remedies[0].changes).p, WELCH[:2])

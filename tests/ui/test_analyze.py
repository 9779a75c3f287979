import gc
import re
import weakref

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control, norm, t

import fdrcore
from fdrcore.analysis import study
from fdrcore.ui import sources
from fdrcore.ui.analyze.choosing import read_level
from fdrcore.ui.display import safe
from tests.ui.app import answer, checked, figures, labelled, mounted, paste, text, upload, visit

MINE = "gene,group,w,logFC,pvalue\nA,x,1,2,.004\nB,x,1,1,\nC,y,9,-1,.03\nD,y,1,0,.6\n"


def level(app, typed):
    return checked(labelled(app.text_input, "False discovery rate").set_value(typed).run())


def method(app):
    return labelled(app.selectbox, "Method")


def opened(app, *folds):
    for name in folds:
        app.session_state[f"is-open-{name}"] = True
    return checked(app.run())


def on_tab(app, tab):
    app.query_params["tab"] = tab
    return checked(app.run())


def click(app, label):
    return checked(labelled(app.button, label).click().run())


def plain_tables(app):
    return "".join(one.proto.body for one in app.get("html") if one.proto.body.startswith("<div"))


def uniform(m):
    return "\n".join(f"{p:.5f}" for p in np.random.default_rng(0).random(m))


def test_it_opens_on_a_labelled_example_in_plain_words():
    app = visit()
    assert answer(app) == "123 of 3,170 tests remain significant; 606 were before correction."
    assert "badge[Example]" in text(app)
    assert len(labelled_copy(app, "Copy the list")["names"]) == 123
    above = " ".join(one.value for one in app.markdown)
    assert [word for word in ("λ", "LSU", "PRDS", "famil", "more than", "ocal fdr") if word in above] == []


def labelled_copy(app, label):
    return next(one for one in mounted(app, "copying") if one["label"].startswith(label))


def test_the_first_method_goes_by_the_number_of_tests_and_a_chosen_one_stays():
    app = visit(example="bh1995")
    assert method(app).value == "storey"
    assert method(paste(app, uniform(199))).value == "lsu"
    assert "Under 200 tests" in text(app)
    assert "method" not in app.query_params
    assert method(paste(app, uniform(200))).value == "storey"
    method(paste(app, uniform(12))).set_value("storey").run()
    assert method(paste(app, uniform(13))).value == "storey"
    assert "Under 200 tests" not in text(app)
    assert method(paste(visit(**app.query_params), uniform(13))).value == "storey"


def test_the_help_recommends_nothing_until_it_is_answered():
    app = visit(tab="choose")
    assert (app.radio[0].value, "We recommend" in text(app)) == (None, False)
    app.radio[0].set_value("unknown").run()
    assert method(click(app, "Use Benjamini-Yekutieli")).value == "by"
    assert "We recommend Benjamini-Hochberg" in text(visit(tab="choose", related="positive"))


def test_a_level_is_read_as_people_type_it():
    typed = {"5": 0.05, "5%": 0.05, " 5 % ": 0.05, ".05": 0.05, "0,05": 0.05, "1": 0.01, "0.5%": 0.005}
    assert {one: read_level(one) for one in typed} == pytest.approx(typed)
    assert read_level("5e-8") == 5e-8
    app = level(visit(example="bh1995"), "10")
    for nonsense in ("", "five", "0", "100", "-5", "1e999", "5%%"):
        assert "stays at 10%" in level(app, nonsense).error[0].value
    assert "to 10%" in text(app)


def test_data_and_level_survive_a_page_switch_and_stay_out_of_the_url():
    app = level(upload(visit(method="lsu"), MINE), "2")
    assert set(app.query_params) == {"alpha", "data", "method"}
    for page in ("thresholds", "analyze"):
        app.query_params.clear()
        app.switch_page(f"pages/{page}.py").run()
        assert app.query_params["alpha"] in ("0.02", ["0.02"])
    assert answer(app).startswith("1 of 3 tests")


def test_thresholds_draws_the_visitors_own_data():
    app = paste(visit(), uniform(37))
    app.query_params.clear()
    app.query_params["overlay"] = "data"
    assert "37" in text(app.switch_page("pages/thresholds.py").run())


def test_two_visitors_and_two_nearly_equal_files_each_get_their_own_answer():
    cells = [f"{value:.6f}" for value in np.random.default_rng(0).uniform(0.01, 1, 600_000)]
    first = upload(visit(method="lsu"), "\n".join(["p", *cells]))
    assert answer(visit()).startswith("123 of 3,170")
    cells[345_678] = "1.00e-12"
    second = upload(visit(method="lsu"), "\n".join(["p", *cells]))
    assert answer(second).startswith("1 of 600,000")
    assert answer(first.run()).startswith("0 of 600,000")
    assert answer(upload(first, "\n".join(["p", *cells]))).startswith("1 of 600,000")


def test_a_new_level_or_method_neither_parses_nor_sorts_again(monkeypatch):
    app = upload(visit(), MINE)
    monkeypatch.delattr(sources, "parse")
    monkeypatch.delattr(study, "sort_with_order")
    assert answer(method(level(app, "2")).set_value("holm").run()).startswith("1 of 3")


def test_a_refused_file_leaves_the_loaded_one():
    app = upload(upload(visit(method="lsu"), MINE), bytes(range(256)), "picture.png")
    assert "binary" in app.error[0].value
    assert answer(app).startswith("2 of 3")


def test_invalid_rows_stop_the_analysis_until_they_are_left_out():
    app = upload(visit(method="lsu"), MINE + "E,y,1,0,1.7\n")
    assert (len(app.header), "row 6" in text(app), "--skip" in text(app)) == (
        0,
        True,
        False,
    )
    assert answer(labelled(app.button, "Leave those rows out").click().run()).startswith("2 of 3")
    assert "1.7" in app.warning[0].value


def test_an_unclear_column_is_asked_for_and_there_is_a_way_back():
    app = upload(upload(visit(method="lsu"), MINE), "a,b\n0.01,0.5\n0.02,0.6\n", "other.csv")
    assert answer(labelled(app.button, "Go back").click().run()).startswith("2 of 3")
    upload(app, "a,b\n0.01,0.5\n0.02,0.6\n", "other.csv")
    assert [one.label for one in app.selectbox] == []
    assert answer(labelled(app.text_input, "Or type").set_value("A:A").run()).startswith("2 of 2")
    opened(upload(app, "a,b\n0.01,0.5\n0.02,0.6\n"), "format")
    assert answer(labelled(app.multiselect, "Column").set_value(["b"]).run()).startswith("0 of 2")


def test_p_values_are_computed_only_when_asked_and_a_missing_number_is_asked_for():
    app = upload(visit(), "trait,t\nmood,3.2\nsleep,2.3\npain,0.4\n")
    assert answer(app) == "Shall we compute the p-values?"
    assert labelled(app.button, "Compute").disabled
    labelled(app.number_input, "Degrees of freedom").set_value(30).run()
    assert answer(click(app, "Compute")).startswith("2 of 3")
    found = app.session_state["visitor"].sources["upload"].tests().p
    assert found == pytest.approx(2 * t.sf([3.2, 2.3, 0.4], 30))
    assert answer(click(app, "Undo")) == "Shall we compute the p-values?"


def test_ambiguous_pasted_commas_are_asked_about():
    app = paste(visit(), "0,01,0,2")
    assert (app.text_area[0].value, "pasted.txt" in text(app)) == ("0,01,0,2", False)
    assert answer(labelled(app.button, "Take commas as decimal").click().run()).startswith("1 of 2")


def test_a_cut_list_is_flagged_with_the_field_that_mends_it():
    top = np.sort(np.random.default_rng(0).random(20_000))[:100]
    app = upload(visit(method="lsu"), "\n".join(map(str, top)))
    assert answer(app) == "No answer yet: these look like only the top hits."
    assert "100 of 100 tests would pass" in text(app)
    assert "top hits" not in text(labelled(app.main.number_input, "Total").set_value(20_000).run())
    assert answer(app).startswith("0 of 20,000")
    labelled(app.main.number_input, "Total").set_value(5).run()
    assert answer(labelled(app.main.number_input, "Total").set_value(None).run()).startswith("No answer")
    assert answer(labelled(app.button, "These are all my tests").click().run()).startswith("100 of 100")
    assert answer(labelled(app.button, "Undo").click().run()).startswith("No answer")


def test_families_rows_and_weights():
    app = upload(visit(method="lsu", tab="options"), MINE)
    assert "within each family" in text(
        labelled(app.multiselect, "Correct within").set_value(["group"]).run()
    )
    assert app.dataframe[0].value["Discoveries"].tolist() == [1, 0]
    assert answer(labelled(app.selectbox, "Prior weights").set_value("w").run()).startswith("2 of 3")
    labelled(app.multiselect, "Only rows").set_value(["group"]).run()
    assert answer(labelled(app.selectbox, "` group ` is").set_value("y").run()).startswith("1 of 2")
    assert "does not take weights" in method(app).set_value("by").run().error[0].value


def test_long_decimals_are_shown_as_numbers_and_codes_as_typed():
    app = upload(visit(), "id,p,padj,pos\n" + "007,0.5,1.06724371521701e-312,123456789012\n" * 60)
    assert "1.06724…e-312" in plain_tables(app)
    table = opened(app, "rows").dataframe[0].value
    assert table.loc[0, ["id", "padj", "pos"]].tolist() == ["007", 1.06724371521701e-312, "123456789012"]


def test_a_request_that_still_carries_the_old_address_does_not_undo_a_change(monkeypatch):
    monkeypatch.setattr("fdrcore.ui.settings.came_by_history", lambda: False)
    app = visit(alpha="0.1")
    level(app, "2")
    app.query_params["alpha"] = "0.1"
    assert "to 2%" in text(app.run())
    monkeypatch.setattr("fdrcore.ui.settings.came_by_history", lambda: True)
    app.query_params["alpha"] = "0.2"
    assert "to 20%" in text(app.run())


def test_the_files_own_adjusted_column_is_checked():
    app = upload(visit(method="lsu"), "p,padj\n.004,.012\n.03,.045\n.6,.6\n")
    assert "file's own" not in text(app)
    assert "matches the file's own" in text(on_tab(app, "checks"))


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        ("0\n", {}),
        ("1\n1\n1\n", {}),
        ("p,beta\n1e-400,NA\n0,Inf\n", {}),
        (MINE, {"Correct within": ["group"], "Prior weights": "w", "Importance": "w"}),
        (",a,b,c\na,,0.01,0.2\nb,,,0.03\nc,,,\n", {}),
        ("g,d,p\na,1,0.01\nb,2,0.2\n\nh,p\nc,0.03\nd,0.5\n", {}),
        ("g,w,p\na,0,0\nb,1,1\n", {"Prior weights": "w"}),
        ("Row,Discovery,Adjusted p,LOG10P\na,b,x,400\nc,d,y,0\n", {}),
    ],
)
def test_every_tab_copes_with_odd_data(content, choices):
    app = upload(visit(log="true", tab="options"), content)
    for label, column in choices.items():
        labelled([*app.selectbox, *app.multiselect], label).set_value(column).run()
    opened(app, "export", "recipes", "bibtex", "rows", "diagnostics", "compare")
    for tab in ("result", "figures", "stress"):
        app.query_params["tab"] = tab
        assert " of " in answer(app.run())
        assert not app.error


def test_users_text_is_kept_literal():
    assert safe("In “![x](http://localhost/a.png)”.") == "In ` ![x](http://localhost/a.png) `."
    assert safe("“a`b”") == "`` a`b ``"
    escaped = safe("“x” ![a](b) www.example.org :smile: y”")
    assert not any(part in escaped for part in ("![", "www.", ":smile"))
    app = upload(visit(), "<b>x</b>,p\n<i>y</i>,0.1\n", "![x](a.png)")
    assert app.expander[0].label.startswith("` ![x](a.png) `")
    assert "&lt;i&gt;y" in plain_tables(app)


def test_a_question_and_a_notice_carry_their_answers_as_buttons():
    app = upload(visit(method="lsu"), "trait,early,late\nmood,0.01,0.3\nsleep,0.2,0.02\npain,0.7,0.004\n")
    assert answer(labelled(app.button, "Take them all as p-values, pooled").click().run()).startswith(
        "3 of 6"
    )
    upload(app, "trait,p_men,p_women\nmood,0.01,0.3\nsleep,0.2,0.02\n")
    assert answer(click(app, "Use ` p_women `")).startswith("1 of 2")
    assert "within each family" in text(click(app, "Correct each column on its own"))
    opened(app, "options")
    assert answer(labelled(app.segmented_control, "Correct the 2 columns").set_value(False).run()).startswith(
        "2 of 4"
    )


def test_the_reading_names_its_table_among_several_and_another_is_one_choice_away():
    app = upload(visit(), "Men\ng,p\na,0.01\nb,0.2\nc,0.6\n\nWomen\ng,p\nc,0.001\nd,0.5\n")
    assert "one of 2 tables" in app.expander[0].label
    assert answer(labelled(app.selectbox, "Table").set_value(2).run()).startswith("1 of 2")
    assert "Women" in app.expander[0].label


def test_a_rounded_adjusted_value_never_contradicts_its_decision():
    app = paste(visit(method="lsu"), "\n".join(["0.00050004", *(f"{at / 100}" for at in range(2, 101))]))
    assert ">0.050004<" in plain_tables(app)


def test_an_address_whose_data_is_gone_does_not_show_the_example():
    app = visit(**upload(visit(), MINE).query_params)
    assert ("3,170" in text(app), len(app.header)) == (False, 0)
    assert answer(upload(app, MINE)).startswith("2 of 3")
    assert "badge[Example]" in text(app.menu_button[0].click("bh1995").run())
    assert answer(app.menu_button[0].click("upload").run()).startswith("2 of 3")


def deseq2():
    """Weakly expressed genes have no chance, and no padj."""
    rng = np.random.default_rng(0)
    depth = rng.lognormal(3, 2, 4000)
    shift = 3.2 * (depth > 20) * (rng.random(4000) < 0.15)
    z = rng.normal(size=4000) + shift
    p = 2 * norm.sf(abs(z))
    padj = pd.Series(false_discovery_control(p[depth > 20]), np.flatnonzero(depth > 20))
    columns = {
        "gene": [f"G{at}" for at in range(4000)],
        "baseMean": depth,
        "log2FoldChange": z / 2,
        "pvalue": p,
    }
    return pd.DataFrame(columns).assign(padj=padj)


def test_a_deseq2_table_is_searched_filtered_weighted_and_reproduced():
    table = deseq2()
    app = opened(upload(visit(), table.to_csv(index=False)), "rows")
    plain = int(answer(app).split()[0])
    assert "Local fdr (estimate)" not in app.dataframe[0].value

    labelled(app.text_input, "Find").set_value("g17, G3999, TP53").run()
    assert "No test is named like ` TP53 `" in text(app)
    assert sorted(re.findall('"taken">(G\\d+)', plain_tables(app))) == ["G17", "G3999"]

    labelled(app.number_input, "` log2FoldChange `").set_value(2.0).run()
    kept = fdrcore.adjust(table["pvalue"]).rejected & (table["log2FoldChange"].abs() >= 2)
    assert answer(app).startswith(f"{kept.sum()} of 4,000")
    assert "not for this part of it" in text(app)
    assert set(labelled_copy(app, "Copy the list")["names"]) == set(table["gene"][kept])
    assert len(app.dataframe[0].value) == kept.sum()
    assert f"at least {fdrcore.explore.true_discoveries(table['pvalue'], kept)} of them are real" in text(app)
    assert [one["name"] for one in figures(on_tab(app, "figures"))] == ["volcano", "histogram"]
    labelled(on_tab(app, "result").number_input, "` log2FoldChange `").set_value(None).run()

    assert int(answer(click(app, "Learn weights from ` baseMean `")).split()[0]) > plain
    assert int(answer(click(app, "Undo")).split()[0]) == plain
    assert "independent filtering" in text(on_tab(app, "checks"))
    theirs = (table["padj"] <= 0.05).sum()
    assert answer(click(app, "Reproduce")).startswith(f"{theirs} of {table['padj'].count():,}")
    assert "matches the file's own" in text(app)


def test_the_local_fdr_comes_on_request():
    app = opened(visit(), "rows", "export")
    assert "likely to be false" not in text(app)
    assert "likely to be false" in text(labelled(app.checkbox, "Add the local fdr").check().run())
    assert "Local fdr (estimate)" in app.dataframe[0].value


@pytest.mark.parametrize(
    ("tab", "figure"), [("compare", "methods"), ("diagnostics", "qq"), ("stress", "stress-test")]
)
def test_a_released_tab_opens_its_evidence_and_no_other(tab, figure):
    names = {one["name"] for one in figures(visit(tab=tab, example="bh1995"))}
    assert names & {"methods", "qq", "stress-test"} == {figure}


def test_a_link_that_sets_the_axes_shows_the_picture_of_a_short_list_too():
    assert figures(visit(example="bh1995")) == []
    (figure,) = figures(visit(example="bh1995", log="true"))
    assert figure["picture"]["figure"]["layout"]["yaxis"]["type"] == "log"


def test_many_families_offer_selection():
    p = np.random.default_rng(0).random(900)
    p[[0, 3, 6, 9]] = 1e-9
    simes = (np.sort(p.reshape(300, 3)) * 3 / [1, 2, 3]).min(axis=1)
    selected = (false_discovery_control(simes) <= 0.05).sum()
    table = pd.DataFrame({"set": np.arange(900) // 3, "p": p}).to_csv(index=False)
    app = upload(visit(tab="options"), table)
    labelled(app.multiselect, "Correct within").set_value(["set"]).run()
    assert f"Selected: {selected} of 300 families" in text(click(app, "Select families"))


def test_a_replaced_file_is_let_go():
    app = upload(visit(), deseq2().to_csv(index=False))
    old = weakref.ref(app.session_state["visitor"].sources["upload"].document)
    upload(app, MINE)
    gc.collect()
    assert old() is None


def test_a_search_turns_to_the_family_of_its_match():
    p = np.random.default_rng(0).random(120)
    table = pd.DataFrame({"gene": [f"G{at}" for at in range(120)], "organ": ["lung", "skin"] * 60, "p": p})
    app = upload(visit(tab="options"), table.to_csv(index=False))
    labelled(app.multiselect, "Correct within").set_value(["organ"]).run()
    assert "` G7 ` in ` skin `" in text(labelled(app.text_input, "Find").set_value("G7").run())
    assert labelled(app.selectbox, "Family to draw").value == 1


def test_a_discovery_above_the_level_can_be_ruled_out_at_a_click():
    app = upload(visit(method="storey"), "p\n.001\n.002\n.003\n.004\n.01\n.02\n.03\n.04\n.074\n.9\n")
    assert answer(app).startswith("9 of 10")
    assert answer(labelled(app.button, "Pass no p-value above").click().run()).startswith("8 of 10")

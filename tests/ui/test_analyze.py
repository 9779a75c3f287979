import gc
import weakref

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control, norm

import fdrcore
from fdrcore.analysis import study
from fdrcore.ui import sources
from fdrcore.ui.analyze.settings import TAB
from fdrcore.ui.display import safe
from tests.ui.app import answer, checked, labelled, text, upload, visit

MINE = "gene,group,w,logFC,pvalue\nA,x,1,2,.004\nB,x,1,1,\nC,y,9,-1,.03\nD,y,1,0,.6\n"


def test_it_opens_on_a_result():
    app = visit()
    assert answer(app) == "123 of 3,170 tests are discoveries at an FDR of 5%."
    assert "29 more than Benjamini-Hochberg" in text(app)
    assert app.dataframe[0].value["Discovery"].sum() == 123


def test_data_and_level_survive_a_page_switch_and_stay_out_of_the_url():
    app = upload(visit(method="lsu"), MINE)
    labelled(app.number_input, "Level").set_value(0.02).run()
    assert set(app.query_params) == {"alpha", "data", "method"}
    for page in ("thresholds", "analyze"):
        app.query_params.clear()
        app.switch_page(f"pages/{page}.py").run()
        assert app.query_params["alpha"] in ("0.02", ["0.02"])
    assert answer(app) == "1 of 3 tests is a discovery at an FDR of 2%."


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
    labelled(app.number_input, "Level").set_value(0.02).run()
    assert answer(labelled(app.radio, "Method").set_value("holm").run()).startswith("1 of 3")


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
    assert answer(labelled(app.multiselect, "Column").set_value(["a"]).run()).startswith("2 of 2")


def test_ambiguous_pasted_commas_are_asked_about():
    app = visit(method="lsu")
    labelled(app.segmented_control, "Data").set_value("paste").run()
    app.text_area[0].set_value("0,01,0,2").run()
    assert answer(labelled(app.button, "Commas are decimal").click().run()).startswith("1 of 2")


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
    app = upload(visit(method="lsu"), MINE)
    assert answer(labelled(app.multiselect, "Correct within").set_value(["group"]).run()).endswith(
        "each of 2 families."
    )
    assert app.dataframe[0].value["Discoveries"].tolist() == [1, 0]
    assert answer(labelled(app.selectbox, "Prior weights").set_value("w").run()).startswith("2 of 3")
    labelled(app.multiselect, "Only rows").set_value(["group"]).run()
    assert answer(labelled(app.selectbox, "` group ` is").set_value("y").run()).startswith("1 of 2")
    assert "does not take weights" in labelled(app.radio, "Method").set_value("by").run().error[0].value


def test_long_decimals_are_shown_as_numbers_and_codes_as_typed():
    table = (
        upload(visit(), "id,p,padj,pos\n" + "007,0.5,1.06724371521701e-312,123456789012\n" * 60)
        .dataframe[0]
        .value
    )
    assert table.loc[0, ["id", "padj", "pos"]].tolist() == ["007", 1.06724371521701e-312, "123456789012"]


def test_a_request_that_still_carries_the_old_address_does_not_undo_a_change(monkeypatch):
    monkeypatch.setattr("fdrcore.ui.settings._came_by_history", lambda: False)
    app = visit(alpha="0.1")
    labelled(app.number_input, "Level").set_value(0.02).run()
    app.query_params["alpha"] = "0.1"
    assert answer(app.run()).endswith("of 2%.")
    monkeypatch.setattr("fdrcore.ui.settings._came_by_history", lambda: True)
    app.query_params["alpha"] = "0.2"
    assert answer(app.run()).endswith("of 20%.")


def test_the_files_own_adjusted_column_is_checked():
    app = upload(visit(method="lsu"), "p,padj\n.004,.012\n.03,.045\n.6,.6\n")
    assert "matches the file's own" in text(app)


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
    app = upload(visit(log="true"), content)
    for label, column in choices.items():
        labelled([*app.selectbox, *app.multiselect], label).set_value(column).run()
    for tab in TAB.options:
        app.query_params["tab"] = tab
        assert " of " in answer(app.run())
        assert not app.error


def test_users_text_is_kept_literal():
    assert safe("In “![x](http://localhost/a.png)” (--column).") == "In ` ![x](http://localhost/a.png) `."
    assert safe("“a`b”") == "`` a`b ``"
    escaped = safe("“x” ![a](b) www.example.org :smile: y”")
    assert not any(part in escaped for part in ("![", "www.", ":smile"))
    assert (
        checked(upload(visit(), "<b>x</b>\n0.1\n", "![x](a.png)")).sidebar.caption[0].value
        == "Loaded: ` ![x](a.png) `"
    )


def test_a_question_and_a_notice_carry_their_answers_as_buttons():
    app = upload(visit(method="lsu"), "trait,early,late\nmood,0.01,0.3\nsleep,0.2,0.02\npain,0.7,0.004\n")
    assert answer(labelled(app.button, "Take them all as p-values, pooled").click().run()).startswith(
        "3 of 6"
    )
    upload(app, "trait,p_men,p_women\nmood,0.01,0.3\nsleep,0.2,0.02\n")
    assert answer(labelled(app.button, "Correct each column on its own").click().run()).endswith(
        "each of 2 families."
    )
    assert answer(labelled(app.segmented_control, "Correct the 2 columns").set_value(False).run()).startswith(
        "2 of 4"
    )


def test_a_reload_says_that_the_data_is_gone_and_does_not_show_the_example():
    address = dict(upload(visit(method="lsu"), MINE).query_params)
    app = visit(**address)
    assert (answer(app), "3,170" in text(app)) == ("Your data is no longer here.", False)
    assert answer(upload(app, MINE)).startswith("2 of 3")
    assert "Example data" in text(labelled(app.segmented_control, "Data").set_value("example").run())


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


def test_a_deseq2_table_is_explained_reproduced_searched_weighted_and_narrowed():
    table = deseq2()
    app = upload(visit(), table.to_csv(index=False))
    assert "independent filtering" in text(app)
    plain = int(answer(app).split()[0])

    labelled(app.text_input, "Find").set_value("g17, G3999, TP53").run()
    assert "No test is named like ` TP53 `" in text(app)
    assert sorted(app.dataframe[0].value["gene"]) == ["G17", "G3999"]
    labelled(app.text_input, "Find").set_value("").run()

    labelled(app.number_input, "At least").set_value(2.0).run()
    result = fdrcore.adjust(table["pvalue"])
    kept = result.rejected & (table["log2FoldChange"].abs() >= 2)
    assert len(app.dataframe[0].value) == kept.sum()
    assert f"at least {fdrcore.explore.true_discoveries(table['pvalue'], kept)} of them are real" in text(app)

    assert int(answer(labelled(app.button, "Learn weights").click().run()).split()[0]) > plain
    theirs = (table["padj"] <= 0.05).sum()
    assert answer(labelled(app.button, "Reproduce").click().run()).startswith(
        f"{theirs} of {table['padj'].count():,}"
    )
    assert "matches the file's own" in text(app)


def test_many_families_offer_selection():
    p = np.random.default_rng(0).random(900)
    app = upload(visit(), pd.DataFrame({"set": np.arange(900) // 3, "p": p}).to_csv(index=False))
    labelled(app.multiselect, "Correct within").set_value(["set"]).run()
    assert "selected of 300 families" in answer(labelled(app.button, "Select families").click().run())


def test_a_replaced_file_is_let_go():
    app = upload(visit(), deseq2().to_csv(index=False))
    old = weakref.ref(app.session_state["visitor"].sources["upload"].document)
    upload(app, MINE)
    gc.collect()
    assert old() is None


def test_a_search_turns_to_the_family_of_its_match():
    p = np.random.default_rng(0).random(120)
    table = pd.DataFrame({"gene": [f"G{at}" for at in range(120)], "organ": ["lung", "skin"] * 60, "p": p})
    app = upload(visit(), table.to_csv(index=False))
    labelled(app.multiselect, "Correct within").set_value(["organ"]).run()
    assert "` G7 ` in ` skin `" in text(labelled(app.text_input, "Find").set_value("G7").run())
    assert labelled(app.selectbox, "Family to draw").value == 1


def test_a_discovery_above_the_level_can_be_ruled_out_at_a_click():
    app = upload(visit(), "p\n.001\n.002\n.003\n.004\n.01\n.02\n.03\n.04\n.074\n.9\n")
    assert answer(app).startswith("9 of 10")
    assert answer(labelled(app.button, "Pass no p-value above").click().run()).startswith("8 of 10")

"""On a phone, nothing on Analyze covers or runs into its neighbour."""

from playwright.sync_api import expect

from scripts.driving import PHONE, heading, press, settle, upload

STATISTICS = b"outcome,t,df\nmood,3.42,38\nsleep,-2.71,38\npain,1.13,38\n"


def bottom(locator):
    box = locator.bounding_box()
    return box["y"] + box["height"]


def test_the_sheets_toolbar_and_the_upload_button_keep_off_the_words_above(visit):
    page = visit(device=PHONE)
    upload(page, "outcomes.csv", STATISTICS)
    expect(heading(page)).to_contain_text("compute")
    settle(page)
    tools = page.get_by_test_id("stElementToolbarButtonContainer")
    assert tools.bounding_box()["y"] >= bottom(page.get_by_text("To point at p-values"))
    button = page.get_by_test_id("stFileUploaderDropzone").locator("button")
    assert button.bounding_box()["y"] >= bottom(page.get_by_role("textbox", name="Drop a file")) + 4


def test_advice_follows_its_question_with_no_small_print_between(visit):
    page = visit(device=PHONE)
    press(page, "Help me choose")
    page.get_by_text("Independent", exact=True).tap()
    expect(advice := page.get_by_text("We recommend")).to_be_in_viewport()
    assert bottom(advice) < bottom(page.get_by_text("Choose by how the study was made"))

"""A scientist with a sheet of measurements, in Chromium."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import fdrcore
from scripts.driving import heading, upload


def test_from_a_sheet_to_a_checked_result_and_its_paragraph(visit):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(4000, 16)) + rng.normal(size=16)
    values[:400, 8:] += 3
    samples = [f"{group}_{at}" for group in ("control", "drug") for at in range(8)]
    content = pd.DataFrame(values.round(3), columns=samples).rename("gene {}".format).to_csv().encode()
    tests = fdrcore.read_measurements(content, first="control_*", second="drug_*", test="moderated")

    page = visit()
    upload(page, "genes.csv", content)
    expect(heading(page)).to_contain_text("These look like measurements")
    page.get_by_test_id("stBaseButton-primary").filter(has_text="Compare").click()
    expect(heading(page)).to_contain_text(f"{tests.adjust().n_rejected:,} of 4,000 tests")

    page.get_by_role("tab", name="Checks").click()
    page.get_by_text("Check it on your measurements").click()
    expect(page.get_by_text("under your data's own correlation")).to_be_visible()
    fdr = fdrcore.explore.check_dependence(tests, "storey")["fdr"][0]
    expect(page.get_by_text(f"the estimated FDR is {fdr:.1%}")).to_be_visible()
    page.get_by_role("tab", name="Results").click()
    expect(page.get_by_text("random rotations of the residuals").first).to_be_attached()

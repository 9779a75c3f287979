"""The manual's examples run, its links open, and it names the whole public surface."""

import doctest
import json
import re
import shlex
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner

import fdrcore
from fdrcore.cli import main
from fdrcore.diagnostics.notices import BY_SERIOUSNESS
from fdrcore.examples import EXAMPLES
from fdrcore.ui import planning, simulate
from fdrcore.ui.analyze import settings as analyze
from fdrcore.ui.thresholds import settings as thresholds
from tests.ui.app import visit

ROOT = Path(__file__).parents[1]
PAGES = {
    path.name: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


@pytest.fixture(autouse=True)
def results_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("results.csv").write_text(
        "gene,logFC,pvalue,padj\nA,2,.004,.012\nB,0,NA,NA\nC,-1,.03,.045\nD,0,.6,.6\n"
    )
    Path("outcomes.txt").write_text(blocks("text", PAGES["walkthrough-reviewer.md"])[0])
    Path("golub_measurements.csv").write_bytes(EXAMPLES["golub_measurements"].content())


def blocks(language, text):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("name", [name for name, text in PAGES.items() if blocks("python", text)])
def test_python_examples(name):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks("python", PAGES[name])), {}, name, None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("line", "".join(blocks("bash", "".join(PAGES.values()))).splitlines())
def test_commands(line):
    assert CliRunner().invoke(main, shlex.split(line)[1:]).exit_code == 0


def test_the_reviewers_example_has_the_counts_that_its_page_gives():
    result = fdrcore.read_table("outcomes.txt").adjust("lsu")
    assert (result.m, (result.p < 0.05).sum(), result.n_rejected) == (12, 6, 3)


def test_the_json_example():
    printed = CliRunner().invoke(main, ["adjust", "results.csv", "--method", "lsu", "--json"]).stdout
    assert json.loads(printed) == json.loads(blocks("json", PAGES["command-line.md"])[0])


@pytest.mark.parametrize(
    "url", sorted(set(re.findall(r"\((http://localhost.*?)\)", "".join(PAGES.values()))))
)
def test_links_into_the_app_open(url):
    parts = urlsplit(url)
    assert not visit(parts.path.strip("/") or "analyze", **dict(parse_qsl(parts.query))).warning


def test_the_public_surface_is_documented():
    options = {
        flag
        for name in ("adjust", "sample-size", "simulate")
        for option in main.commands[name].params
        for flag in option.opts
    }
    parameters = {one.name for page in (analyze, planning, thresholds, simulate) for one in page.SETTINGS}
    documented = {
        "command-line.md": options,
        "hosting.md": parameters,
        "files.md": BY_SERIOUSNESS,
    }
    for page, words in documented.items():
        assert set(words) <= set(re.findall(r"[\w-]+", PAGES[page]))


def test_the_notices_stand_in_the_order_that_tells_warnings_from_remarks():
    section = PAGES["files.md"].split("## Notices")[1].split("\n## ")[0]
    codes = re.findall(r"`(.+?)`", "".join(re.findall(r"^\| (`.+?) \|", section, re.MULTILINE)))
    assert codes == list(BY_SERIOUSNESS)

import ast
import re
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "fdrcore"
LAYERS = [
    "_version", "arrays", "text", "words", "messages", "errors", "examples", "procedures", "theory",
    "diagnostics", "analysis", "simulation", "planning", "tables", "measurements", "explore", "figures",
    "reports", "ui", "cli", "__main__", "__init__",
]  # fmt: skip


def imports():
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [node.module]
                    if isinstance(node, ast.ImportFrom)
                    else [alias.name for alias in node.names]
                )
                yield from ((layer, name) for name in names)


def test_imports_point_one_way():
    inside = [(layer, name.split(".")[1]) for layer, name in imports() if name.startswith("fdrcore.")]
    assert len(inside) > 100
    assert [pair for pair in inside if LAYERS.index(pair[0]) < LAYERS.index(pair[1])] == []


def test_streamlit_and_plotly_stay_in_their_layers():
    assert {pair for pair in imports() if pair[1].startswith("streamlit") and pair[0] != "ui"} == set()
    assert {pair for pair in imports() if pair[1].startswith("plotly") and pair[0] != "figures"} == {
        ("reports", "plotly.offline")
    }


def test_the_library_and_the_command_load_neither():
    code = "import sys, fdrcore, fdrcore.cli; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_each_stage_of_the_reader_knows_nothing_of_the_later_ones():
    stages = [
        "limits",
        "options",
        "cells",
        "formats",
        "layout",
        "finding",
        "checking",
        "read",
        "provenance",
        "table_tests",
        "writing",
    ]
    for at, stage in enumerate(stages):
        files = [
            path for path in (PACKAGE / "tables").rglob("*.py") if stage in (path.stem, *path.parts[-3:-1])
        ]
        used = set(
            re.findall(
                r"fdrcore\.tables(?:\.| import )(\w+)", "".join(path.read_text("utf-8") for path in files)
            )
        )
        assert files
        assert used <= set(stages[: at + 1]), stage


def test_reports_and_figures_know_the_reader_only_as_a_writer():
    used = {name for layer, name in imports() if layer in ("reports", "figures") and ".tables" in name}
    assert used
    assert [name for name in used if not name.startswith("fdrcore.tables.writing")] == []

import io
import json
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import fdrcore
from fdrcore.cli import main
from fdrcore.procedures.registry import REGISTRY
from fdrcore.reports.recipes import adjust_commands, adjust_snippet, simulate_command, simulate_snippet
from fdrcore.simulation.experiment import Experiment

TABLE = "gene,pvalue\nA,.004\nB,\nC,.03\nD,.6\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text(TABLE)


def run(line, stdin=None):
    return CliRunner().invoke(main, shlex.split(line), stdin, catch_exceptions=False)


def test_the_table_goes_to_standard_output_and_the_rest_to_standard_error():
    done = run("adjust - --method bh", TABLE)
    assert done.stdout.splitlines()[:3] == [
        "gene,pvalue,adjusted_lsu,rejected_lsu",
        "A,.004,0.012,TRUE",
        "B,,,FALSE",
    ]
    assert "2 of 3 tests are discoveries at an FDR of 5%" in done.stderr
    assert "(missing)" in done.stderr


def test_json():
    assert json.loads(
        run("adjust in.csv --method lsu --method oracle:pi0=1 --alpha 0.001 --json").stdout
    ) == {
        "column": "pvalue",
        "scale": "p",
        "rows": 4,
        "tests": 3,
        "alpha": 0.001,
        "results": [
            {"method": "lsu", "discoveries": 0, "cutoff": None, "pi0": None},
            {"method": "oracle:pi0=1", "discoveries": 0, "cutoff": None, "pi0": 1},
        ],
        "notices": [{"code": "missing", "message": "1 row has no p-value and does not count as a test."}],
    }
    assert json.loads(run("adjust - --method quant --json", "1\n1\n").stdout)["results"][0]["pi0"] is None


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("adjust absent.csv", "absent.csv"),
        ("adjust .", "cannot be read"),
        ("adjust in.csv --method story", "Did you mean “storey”"),
        ("adjust in.csv --alpha 5", "give 0.05"),
        ("adjust in.csv --alpha five", "five"),
        ("adjust in.csv --column gene", "row 2 (“A”)"),
        ("adjust in.csv --n-tests 2", "3 p-values"),
        ("adjust in.csv --sheet One", "not a workbook"),
        ("adjust in.csv --where gene", "COLUMN=VALUE"),
        ("adjust in.csv --where gene=Z", "“Z”"),
        ("adjust in.csv --weights gene", "row 2"),
        ("adjust in.csv --encoding nope", "nope"),
        ("adjust in.csv --header-row 99", "row 99"),
        ("adjust in.csv -o in.csv", "is the input"),
        ("adjust in.csv -o out.doc", ".xlsx"),
        ("adjust in.csv -o absent/out.csv", "cannot be written"),
        ("simulate --rho 0,x", "0,x"),
        ("simulate --pi0 2", "pi0"),
    ],
)
def test_bad_input_exits_2_and_leaves_files_alone(line, named):
    Path("out.csv").write_text("mine")
    done = run(line if " -o " in line else f"{line} -o out.csv")
    assert (done.exit_code, done.stdout) == (2, "")
    assert named in done.stderr
    assert (Path("out.csv").read_text(), Path("in.csv").read_text()) == ("mine", TABLE)


def test_methods_lists_the_registry():
    assert [line.split()[0] for line in run("methods").stdout.splitlines()[:-2:2]] == list(REGISTRY)


@pytest.mark.skipif(sys.platform == "win32", reason="the file name is not allowed there")
def test_the_command_and_the_snippet_reproduce_a_result(capsys):
    name, column = '-it\'s $(x) "a".csv', "-log'p\" `x`"
    rows = [
        f"{at % 3};{'ok=1' if at % 5 else 'no'};{at / 7:.3f};{1 + at % 4}".replace(".", ",")
        for at in range(40)
    ]
    Path(name).write_text("\n".join([f"group;a=b;{column};w", *rows, "0;ok=1;oops;1\n"]))
    options = {"column": column, "scale": "neglog10", "by": "group", "where": ("a=b", "ok=1"), "weights": "w"}
    data = fdrcore.read_table(name, **options, skip_invalid=True, decimal="comma")
    result = data.adjust(fdrcore.Storey(1 / 3, cap=True), 0.07)
    fdrcore.save("expected.csv", data, result)
    assert 0 < result.n_rejected < result.m

    assert run(adjust_commands([result])["bash or zsh"].removeprefix("fdrcore ")).exit_code == 0
    assert Path("adjusted.csv").read_bytes() == Path("expected.csv").read_bytes()
    Path("adjusted.csv").unlink()
    exec(adjust_snippet(result), {})
    assert Path("adjusted.csv").read_bytes() == Path("expected.csv").read_bytes()
    assert capsys.readouterr().out == f"{result.n_rejected}\n"


def test_the_command_and_the_snippet_reproduce_a_simulation():
    model = {"m": 20, "rho": [-0.5, 0.1], "correlation": "ar1", "two_sided": True}
    methods = ["lsu", "storey:lam=0.3,cap=true"]
    expected, plan = (
        fdrcore.simulate(methods, reps=500, seed=9, **model),
        Experiment.of(methods, 500, 9, **model),
    )
    run(simulate_command(plan).removeprefix("fdrcore "))
    pd.testing.assert_frame_equal(pd.read_csv("simulation.csv"), expected)
    exec(simulate_snippet(plan), names := {})
    pd.testing.assert_frame_equal(names["table"], expected, check_exact=True)
    assert len(pd.read_csv(io.StringIO(run("simulate --reps 1e2 --m 5,10").stdout))) == 6


def test_a_covariate_and_selected_families_give_what_the_library_gives():
    rng = np.random.default_rng(0)
    depth, group = rng.random(3000).round(4), np.arange(3000) // 3
    p = rng.random(3000) ** np.where(depth > 0.7, 9, 1)
    depth[:50] = np.nan
    pd.DataFrame(
        {"p": p, "baseMean": depth, "kind": np.where(depth > 0.7, "deep", "shallow"), "set": group}
    ).to_csv("in.csv", index=False)
    for flags, options, words in (
        ("--covariate baseMean --seed 3", {"covariate": depth, "seed": 3}, "(seed 3)"),
        ("--covariate kind", {"covariate": np.where(depth > 0.7, "deep", "shallow")}, "(seed 0)"),
        ("--by set --select-families", {"by": group, "select_families": True}, "Benjamini and Bogomolov"),
    ):
        table = pd.read_csv(io.StringIO(run(f"adjust in.csv --method lsu {flags}").stdout))
        np.testing.assert_allclose(table["adjusted_lsu"], fdrcore.adjust(p, "lsu", **options).adjusted)
        run(f"adjust in.csv --method lsu {flags} -o report.html")
        assert words in Path("report.html").read_text(encoding="utf-8")


def test_the_command_is_quoted_for_windows_too():
    data = fdrcore.read_table(b"it's,p value\nx & y,0.01\nz,0.5\n", where=("it's", "x & y"))
    (line,) = adjust_commands([data.adjust("storey:lam=0.5,cap=true")]).values()
    assert (
        '--method "storey:lam=0.5,cap=true" --alpha 0.05 --column "p value" --scale p --where "it\'s=x & y"'
        in line
    )
    data = fdrcore.read_table(b"it's $p\n0.01\n0.5\n")
    lines = adjust_commands([data.adjust()])
    assert "--column 'it''s $p'" in lines["PowerShell 7"]
    assert '--column "it\'s $p"' in lines["cmd.exe"]

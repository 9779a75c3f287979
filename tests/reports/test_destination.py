"""Writing that fails is exit 2 with one message, and loses nothing."""

import os
import subprocess
import sys

import pytest

import fdrcore
from fdrcore.reports.saving import KINDS

resource = pytest.importorskip("resource")

TABLE = "gene,p\n" + "".join(f"g{at},{(at + 1) / 3001}\n" for at in range(3000))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in.csv").write_text(TABLE)
    return tmp_path


def refusal(folder, line, **options):
    command = f"{sys.executable} -B -m fdrcore {line}"
    environment = os.environ | {
        "TMPDIR": str(folder),
        "PYTHONUNBUFFERED": "1",
        "PYTHONPATH": os.pathsep.join(sys.path),
    }
    done = subprocess.run(
        command, shell=True, cwd=folder, env=environment, capture_output=True, text=True, **options
    )
    assert (done.returncode, done.stderr.count("\n"), (folder / "in.csv").read_text()) == (2, 1, TABLE), (
        done.stderr
    )
    return done.stderr


@pytest.mark.parametrize(
    "line", ["adjust - --discoveries-only -o in.csv < in.csv", "adjust in.csv >> in.csv"]
)
def test_the_input_is_never_the_output(folder, line):
    assert "is the input file" in refusal(folder, line)


@pytest.mark.parametrize("output", ["-o out.xlsx", "> printed.csv"])
def test_a_full_disk_leaves_no_draft(folder, output):
    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    message = refusal(folder, f"adjust in.csv {output}", preexec_fn=fill_the_disk)
    assert "cannot be written" in message
    assert ("temporary folder" in message) == output.endswith("xlsx")
    assert {path.name for path in folder.iterdir()} <= {"in.csv", "printed.csv"}


def test_only_a_writable_ordinary_file_is_replaced(folder):
    data = fdrcore.read_table(folder / "in.csv")
    (folder / "in.csv").chmod(0o444)
    os.mkfifo(folder / "pipe.csv")
    (folder / "loop.csv").symlink_to("loop.csv")
    causes = {
        "in.csv": "read-only",
        "pipe.csv": "a pipe",
        "loop.csv": "symbolic links",
        "in.csv/out.csv": "Not a directory",
    }
    for name, cause in causes.items():
        with pytest.raises(fdrcore.InputError, match=cause):
            fdrcore.save(folder / name, data, data.adjust())
    assert ((folder / "in.csv").read_text(), (folder / "pipe.csv").is_fifo()) == (TABLE, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_file_name_that_is_not_utf8(folder):
    data = fdrcore.read_table((folder / "in.csv").rename(folder / os.fsdecode(b"caf\xe9.csv")))
    for kind in KINDS:
        fdrcore.save(folder / f"out.{kind}", data, data.adjust())
    assert "caf?.csv" in (folder / "out.html").read_text(encoding="utf-8")

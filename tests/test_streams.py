"""The command at its edges: closed or full streams, and being told to stop."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a POSIX shell and /dev/full")

ENVIRONMENT = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in.csv").write_text("gene,p\nA,0.001\nB,0.5\nC,0.9\n")
    return tmp_path


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("adjust - <&-", 2, "Standard input cannot be read: it is closed"),
        ("adjust in.csv >&-", 2, "The output cannot be written: it is closed"),
        ("--help > /dev/full", 2, "The output cannot be written: No space"),
        ("adjust in.csv 2> /dev/full", 2, ""),
        ("adjust in.csv -o out.csv <&- >&- 2>&-", 0, ""),
    ],
)
def test_a_closed_or_full_stream_is_no_traceback(folder, line, status, message):
    command = f"{sys.executable} -m fdrcore {line}"
    done = subprocess.run(command, shell=True, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    assert (done.returncode, len(done.stderr.splitlines())) == (status, int(bool(message))), done.stderr
    assert message in done.stderr
    assert (folder / "out.csv").exists() == (status == 0)


def test_being_told_to_stop_leaves_no_draft_and_no_copy(folder):
    # The signal comes while the draft and the workbook's temporary files are both there.
    code = (
        "import os, signal, xlsxwriter\n"
        "from fdrcore.cli import main\n"
        "def close(_):\n"
        "    print(len(os.listdir()))\n"
        "    os.kill(os.getpid(), signal.SIGTERM)\n"
        "xlsxwriter.Workbook.close = close\n"
        "main(['adjust', 'in.csv', '-o', 'out.xlsx'])"
    )
    environment = ENVIRONMENT | {"TMPDIR": str(folder), "PYTHONUNBUFFERED": "1"}
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (128 + signal.SIGTERM, b"3\n", b"")
    assert [path.name for path in folder.iterdir()] == ["in.csv"]

"""From file to file, against a pandas script: python -m benchmarks.files"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv
from scipy.special import ndtri

from benchmarks.adjusting import p_values
from benchmarks.timing import report, time_and_peak

PANDAS_SCRIPT = """
import sys, pandas
from scipy.stats import false_discovery_control
table = pandas.read_csv(sys.argv[1])
table["adjusted"] = false_discovery_control(table["pvalue"])
table["rejected"] = table["adjusted"] <= 0.05
table.to_csv(sys.argv[2], index=False)
"""


def write_table(path: Path, rows: int) -> None:
    """Six columns, about 65 bytes a row."""
    rng = np.random.default_rng(1)
    columns = {"gene": pc.binary_join_element_wise("gene", pa.array(np.arange(rows)).cast(pa.string()), "")}
    columns |= {name: rng.normal(size=rows).round(6) for name in ("baseMean", "log2FC")}
    p = p_values(rows)
    # The reader checks p against the statistic, so they must agree.
    columns["stat"] = np.copysign(ndtri(p / 2), columns["log2FC"]).round(6)
    columns["padj"] = rng.random(rows).round(6)
    csv.write_csv(pa.table(columns | {"pvalue": p}), path, csv.WriteOptions(quoting_style="none"))


def write_matrix(path: Path, size: int) -> None:
    """Symmetric, with names down the side and along the top."""
    upper = np.triu(p_values(size * size).reshape(size, size), 1)
    names = [f"gene{at}" for at in range(size)]
    csv.write_csv(pa.table([names, *(upper + upper.T)], names=["", *names]), path)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.csv"), str(Path(folder, "out.csv"))
        command = [sys.executable, "-m", "fdrcore", "adjust", str(source), "--method", "lsu", "-o", target]
        write_table(source, 10**6)
        million = min(time_and_peak(command)[0] for _ in range(3))
        pandas = min(
            time_and_peak([sys.executable, "-c", PANDAS_SCRIPT, str(source), target])[0] for _ in range(3)
        )
        report(
            "A million rows, over the pandas script",
            million / pandas,
            0.5,
            f"{million:.1f} s; pandas {pandas:.1f} s",
        )
        write_matrix(source, 1000)
        matrix = min(time_and_peak(command)[0] for _ in range(3))
        report("A 1,000 × 1,000 matrix, over a million rows", matrix / million, 2, f"{matrix:.1f} s")
        write_table(source, 10**7)
        (seconds, peak), size = time_and_peak(command), source.stat().st_size
        report("Ten million rows, over one million", seconds / million, 12, f"{seconds:.1f} s")
        report(
            "Peak memory at ten million, over the file's size", peak / size, 5, f"file {size / 1e6:.0f} MB"
        )


if __name__ == "__main__":
    main()

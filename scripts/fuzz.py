"""Fuzz the reader, from the tests' own files: python -m scripts.fuzz [SECONDS]. Needs atheris.

Any bytes must give a result or an InputError. Whatever does not is saved as crash-… or timeout-….
"""

import importlib
import io
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["fdrcore"]):
    import fdrcore
    from fdrcore.reports.extras import NO_EXTRAS
    from fdrcore.reports.manuscript import manuscript_table
    from fdrcore.reports.saving import write

_SEEDS = {
    "test_forms": ["FORMS"],
    "test_shapes": ["SEVERAL"],
    "test_documents": ["DOCUMENTS", "MARKED_UP"],
    "test_data_formats": ["JSON"],
    "test_found_by_fuzzing": ["FOUND"],
}


def _seeds() -> list[bytes]:
    modules = {name: importlib.import_module(f"tests.tables.{name}") for name in [*_SEEDS, "test_dressed"]}
    files = [
        file
        for name, groups in _SEEDS.items()
        for group in groups
        for file in getattr(modules[name], group).values()
    ]
    dresser, shapes = modules["test_dressed"].Dresser(0), modules["test_shapes"]
    files += [dresser.dressed() for _ in range(150)] + [modules["test_data_formats"].VCF]
    files += map(
        shapes.delimited, [*shapes.MATRICES.values(), [*shapes.REGRESSION, ["p-values in parentheses"]]]
    )
    contents = [file.encode() if isinstance(file, str) else file for file in files]
    # Workbooks are parsed by calamine, in another process.
    return [
        content
        for content in contents
        if len(content) < 3000 and b"xl/" not in content and b"mimetype" not in content
    ]


def _try(content: bytes) -> None:
    with suppress(fdrcore.InputError):
        data = fdrcore.read_table(
            content,
            skip_invalid=True,
            table="all" if len(content) % 2 else None,
            matrix=(None, None, "all", "upper")[len(content) % 7 % 4],
        )
        result = data.adjust()
        fdrcore.methods_paragraph(result)
        fdrcore.explore.check_adjusted(data, result)
        manuscript_table(result)
        write(io.BytesIO(), "csv", [result], NO_EXTRAS)


def main() -> None:
    seconds, *others = sys.argv[1:] or ["300"]
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(_seeds()):
            Path(corpus, str(number)).write_bytes(seed)
        atheris.Setup(
            [sys.argv[0], corpus, f"-max_total_time={seconds}", "-timeout=10", "-max_len=4000", *others], _try
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()

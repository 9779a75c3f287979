"""Hold the public docstrings to numpydoc's standard, as SciPy does: python -m scripts.lint_docstrings"""

import sys

from numpydoc.validate import validate

from scripts.public_names import documented, public_names

# An extended summary and See Also are optional, and the summary starts on the first line, as PEP 257 has it.
_WAIVED = {"ES01", "SA01", "GL01"}
# What is only returned has attributes, and no parameters to speak of.
_WAIVED_IF_RETURNED = {"PR01"}


def faults() -> list[str]:
    returned = {name.path for name in public_names() if name.is_returned}
    return [
        f"{path}: {code} {message}"
        for path in documented()
        for code, message in validate(path)["errors"]
        if code not in _WAIVED and not (path in returned and code in _WAIVED_IF_RETURNED)
    ]


if __name__ == "__main__":
    found = faults()
    print("\n".join(found) or f"{len(documented())} public docstrings are complete.")
    sys.exit(bool(found))

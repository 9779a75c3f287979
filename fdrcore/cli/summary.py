"""What `--json` prints."""

import json
import math
from collections.abc import Mapping
from typing import Any

from fdrcore.analysis.result import Result
from fdrcore.diagnostics.notices import Notice
from fdrcore.reports.flags import with_flags


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def summary(
    about_source: Mapping[str, object],
    methods: tuple[str, ...],
    results: list[Result],
    notices: tuple[Notice, ...],
) -> str:
    found: list[dict[str, Any]] = []
    for method, result in zip(methods, results, strict=True):
        found.append(
            {
                "method": method,
                "discoveries": result.n_rejected,
                "cutoff": result.cutoff,
                "pi0": _finite(result.pi0),
            }
        )
        if result.families is not None:
            rows = result.families.to_dict("records")
            found[-1]["families"] = [
                row | {name: _finite(row[name]) for name in ("cutoff", "pi0")} for row in rows
            ]
    return json.dumps(
        {
            **about_source,
            "tests": results[0].m,
            "alpha": results[0].alpha,
            "results": found,
            "notices": [{"code": notice.code, "message": with_flags(notice)} for notice in notices],
        }
    )

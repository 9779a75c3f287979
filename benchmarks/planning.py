"""How long a sample size takes: python -m benchmarks.planning"""

import time
from typing import Any

import fdrcore
from benchmarks.timing import report

CASES: dict[str, dict[str, Any]] = {
    "d = 1": {"effect": 1},
    "d = 0.1": {"effect": 0.1},
    "d = 0.5, BR-2S, ρ = 0.3, SD 0.2": {"effect": 0.5, "method": "br2s", "rho": 0.3, "effect_sd": 0.2},
}
TARGET_SECONDS = {1000: 0.5, 20_000: 2.0}


def main() -> None:
    for m, most in TARGET_SECONDS.items():
        for name, options in CASES.items():
            # Once only: a second run would find its tables of the t distribution ready.
            started = time.perf_counter()
            plan = fdrcore.sample_size(pi0=0.9, m=m, **options)
            seconds = time.perf_counter() - started
            report(f"m = {m:,}, {name}, seconds", seconds, most, f"n = {plan.n}, {len(plan.tried)} tried")


if __name__ == "__main__":
    main()

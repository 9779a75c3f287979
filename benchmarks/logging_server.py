"""`fdrcore app`, logging each block of a shared run to the file named first."""

import sys
import threading
import time
from pathlib import Path
from typing import Any

from fdrcore.cli import main
from fdrcore.simulation import runner
from fdrcore.simulation.experiment import run_block


def serve(log: Path, options: list[str]) -> None:
    with log.open("a", buffering=1) as file:

        def logged(procedures: Any, scenarios: Any, seed: int, block: Any) -> Any:
            identity = hash((tuple(procedures), tuple(scenarios), seed, block))
            if threading.current_thread().name.startswith("simulation"):
                file.write(f"{time.time()} {threading.get_ident()} {identity}\n")
            return run_block(procedures, scenarios, seed, block)

        vars(runner)["run_block"] = logged
        main(["app", *options])


if __name__ == "__main__":
    serve(Path(sys.argv[1]), sys.argv[2:])

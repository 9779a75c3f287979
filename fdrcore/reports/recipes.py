"""Commands and Python that give a result again."""

from collections.abc import Mapping, Sequence
from textwrap import wrap

from fdrcore.analysis.result import Result
from fdrcore.procedures.specs import spec
from fdrcore.reports.extras import NO_EXTRAS, Extras
from fdrcore.reports.sentences import cautions
from fdrcore.reports.shells import command_lines
from fdrcore.simulation.experiment import GRID_PARAMETERS, OPTIONS, Experiment
from fdrcore.simulation.model import Scenario
from fdrcore.tables.dataset import Dataset
from fdrcore.text import exact


def _as_argument(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(_as_argument, value))
    if isinstance(value, tuple):
        return "=".join(map(_as_argument, value))
    return exact(value) if isinstance(value, float) else str(value)


def _command(
    start: Sequence[str], methods: Sequence[str], options: Mapping[str, object], output: str
) -> dict[str, str]:
    words = ["fdrcore", *start, *(word for method in methods for word in ("--method", method))]
    for name, value in options.items():
        repeated = isinstance(value, list) and start[0] == "adjust"
        for one in value if isinstance(value, list) and repeated else [value]:
            words += [f"--{name.replace('_', '-')}"] + ([] if one is True else [_as_argument(one)])
    return command_lines([*words, "-o", output])


def _keywords(options: Mapping[str, object]) -> str:
    return "".join(f", {name}={value!r}" for name, value in options.items())


def _output_name(data: Dataset) -> str:
    return "adjusted.csv" if data.file_name != "adjusted.csv" else "adjusted_again.csv"


def _chosen(extras: Extras) -> dict[str, object]:
    return {name: value for name, value in vars(extras).items() if value}


def adjust_commands(data: Dataset, results: Sequence[Result], extras: Extras = NO_EXTRAS) -> dict[str, str]:
    """By shell, as from `command_lines`."""
    path = f"./{data.file_name}" if data.file_name.startswith("-") else data.file_name
    methods = [spec(result.method) for result in results]
    options = {"alpha": results[0].alpha, **data.options(), **_chosen(extras)}
    return _command(["adjust", path], methods, options, _output_name(data))


def adjust_snippet(data: Dataset, result: Result, extras: Extras = NO_EXTRAS) -> str:
    doubts = "".join(f"# {line}\n" for caution in cautions(result) for line in wrap(caution, 100))
    return (
        f"{doubts}import fdrcore\n\n"
        f"data = fdrcore.read_table({data.file_name!r}{_keywords(data.options())})\n"
        f"result = data.adjust({spec(result.method)!r}, alpha={result.alpha!r})\n"
        f"fdrcore.save({_output_name(data)!r}, data, result{_keywords(_chosen(extras))})\n"
        "print(result.n_rejected)"
    )


def _plan_options(plan: Experiment) -> dict[str, object]:
    options: dict[str, object] = {}
    for name in GRID_PARAMETERS:
        values = list(dict.fromkeys(getattr(scenario, name) for scenario in plan.scenarios))
        options[name] = values if len(values) > 1 else values[0]
    options |= {"reps": plan.reps, "seed": plan.seed}
    chosen = {name: getattr(plan.scenarios[0], name) for name in OPTIONS}
    return options | {name: value for name, value in chosen.items() if value != getattr(Scenario(), name)}


def simulate_command(plan: Experiment) -> str:
    lines = _command(
        ["simulate"], [given for given, _ in plan.methods], _plan_options(plan), "simulation.csv"
    )
    return next(iter(lines.values()))


def simulate_snippet(plan: Experiment) -> str:
    arguments = [repr([given for given, _ in plan.methods])]
    arguments += [f"{name}={value!r}" for name, value in _plan_options(plan).items()]
    return (
        "import fdrcore\n\ntable = fdrcore.simulate(\n"
        + "".join(f"    {line},\n" for line in arguments)
        + ")"
    )

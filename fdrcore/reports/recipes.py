"""Commands and Python that give a result again."""

from collections.abc import Mapping, Sequence
from textwrap import wrap

from fdrcore.analysis.result import Result
from fdrcore.analysis.tests import Provenance
from fdrcore.procedures.specs import spec
from fdrcore.reports.extras import NO_EXTRAS, Extras
from fdrcore.reports.flags import as_argument, flag_words
from fdrcore.reports.sentences import cautions
from fdrcore.reports.shells import command_lines
from fdrcore.simulation.experiment import GRID_PARAMETERS, OPTIONS, Experiment
from fdrcore.simulation.model import Scenario


def _keywords(options: Mapping[str, object]) -> str:
    return "".join(f", {name}={value!r}" for name, value in options.items())


def _output_name(source: Provenance) -> str:
    return "adjusted.csv" if source.file_name != "adjusted.csv" else "adjusted_again.csv"


def _chosen(extras: Extras) -> dict[str, object]:
    return {name: value for name, value in vars(extras).items() if value}


def _can_be_run_again(result: Result) -> bool:
    """From its file alone, with no array of weights or groups that was passed in Python."""
    return bool(result.tests.provenance.command) and set(result.options.columns) <= set(result.tests.columns)


def adjust_commands(results: Sequence[Result], extras: Extras = NO_EXTRAS) -> dict[str, str]:
    """By shell, as from `command_lines`; none for tests that came from no file."""
    first, source = results[0], results[0].tests.provenance
    if not _can_be_run_again(first):
        return {}
    path = f"./{source.file_name}" if source.file_name.startswith("-") else source.file_name
    keywords = {
        "method": [spec(result.method) for result in results],
        "alpha": first.alpha,
        **source.keywords,
        **first.options.keywords(),
        **_chosen(extras),
    }
    return command_lines(["fdrcore", source.command, path, *flag_words(keywords), "-o", _output_name(source)])


def adjust_snippet(result: Result, extras: Extras = NO_EXTRAS) -> str:
    source = result.tests.provenance
    warnings = "".join(f"# {line}\n" for caution in cautions(result) for line in wrap(caution, 100))
    keywords = _keywords({**source.keywords, **result.options.keywords()})
    return (
        f"{warnings}import fdrcore\n\n"
        f"data = fdrcore.{source.function}({source.file_name!r}{keywords})\n"
        f"result = data.adjust({spec(result.method)!r}, alpha={result.alpha!r})\n"
        f"fdrcore.save({_output_name(source)!r}, result{_keywords(_chosen(extras))})\n"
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
    grid = {name: one if one is True else as_argument(one) for name, one in _plan_options(plan).items()}
    flags = flag_words({"method": [given for given, _ in plan.methods], **grid})
    return next(iter(command_lines(["fdrcore", "simulate", *flags, "-o", "simulation.csv"]).values()))


def simulate_snippet(plan: Experiment) -> str:
    arguments = [repr([given for given, _ in plan.methods])]
    arguments += [f"{name}={value!r}" for name, value in _plan_options(plan).items()]
    return (
        "import fdrcore\n\ntable = fdrcore.simulate(\n"
        + "".join(f"    {line},\n" for line in arguments)
        + ")"
    )

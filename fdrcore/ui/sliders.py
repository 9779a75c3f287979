"""The controls that move a figure during the drag, and the values that they stand at."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from fdrcore.arrays import steps
from fdrcore.ui.controls import ALPHA
from fdrcore.ui.settings import Setting

T = TypeVar("T")


@dataclass(frozen=True)
class SliderValues:
    """`at[setting]` is its value under the finger, or else the value kept. Any setting may be asked for."""

    moved: Mapping[Setting[Any], Any] = field(default_factory=dict)
    time_budget: float = 0.0  # how many seconds may go into a sharper picture

    def __getitem__(self, setting: Setting[T]) -> T:
        value: T = self.moved.get(setting, setting.value)
        return value

    @property
    def dragging(self) -> bool:
        """Whether the picture is for values that are not yet kept."""
        return bool(self.moved)


class Control(Protocol):
    """A Slider, or handles on the plot as browser/handles.js draws them."""

    @property
    def setting(self) -> Setting[Any]: ...

    def read(self, sent: Any, at: SliderValues) -> Any:
        """The setting's value for what the browser sent, or InputError."""

    def describe(self, at: SliderValues) -> dict[str, Any]: ...


@dataclass(frozen=True)
class Slider:
    """Slides over `stops`. Any value of the setting can be typed beside it, unless `text` words the stops."""

    setting: Setting[Any]
    stops: Sequence[float]
    text: Callable[[Any], str] | None = None
    locked: bool = False
    play_rate: float = 0  # with it, a Play button steps through this many stops a second

    def position(self, at: SliderValues) -> float:
        position: float = at[self.setting]
        return position

    def read(self, sent: object, at: SliderValues) -> Any:
        return self.setting.read(str(sent))

    def describe(self, at: SliderValues) -> dict[str, Any]:
        stops = sorted({*self.stops, self.position(SliderValues()), self.position(at)})
        return {
            "name": self.setting.name,
            "label": self.setting.label,
            "help": self.setting.help or "",
            "value": self.position(at),
            "stops": stops,
            "locked": self.locked,
            "playRate": self.play_rate,
            "texts": self.text and [self.text(stop) for stop in stops],
        }


LEVEL_SLIDER = Slider(ALPHA, (0.001, *steps(0.005, 0.25, 50)))

TEST_COUNTS = (10, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, 3000, 5000, 10_000)
SHARES, EFFECTS = steps(0, 1, 51), steps(0, 6, 61)

"""What a lesson is made of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fdrcore.ui.figure import Picture
from fdrcore.ui.settings import Setting
from fdrcore.ui.sliders import Slider, SliderValues

LEVEL = 0.05


@dataclass(frozen=True)
class Evidence:
    """For an answer that the picture shows only at some settings."""

    is_shown: Callable[[SliderValues], bool]
    example: Mapping[Setting[Any], object]  # settings that do show it, whatever the others are

    def show(self) -> None:
        if not self.is_shown(SliderValues()):
            for setting, value in self.example.items():
                setting.set(value)


@dataclass(frozen=True)
class Aside:
    """Further matter, with controls of its own, in the formula's fold."""

    fold_title: str
    settings: tuple[Setting[Any], ...]
    show: Callable[[], None]


@dataclass(frozen=True)
class Lesson:
    title: str
    setup: str
    question: str
    guesses: tuple[str, ...]
    right_guess: str
    explanation: str
    sliders: tuple[Slider, ...]
    draw: Callable[[SliderValues], Picture]  # its caption is the takeaway
    onward: Callable[[], None]  # shows a link to the same setting on another page
    formula: str
    symbols: str
    # A setting that no slider suits, and what shows its widget.
    choice: tuple[Setting[Any], Callable[..., object]] | None = None
    aside: Aside | None = None
    evidence: Evidence | None = None

    @property
    def settings(self) -> list[Setting[Any]]:
        settings = [slider.setting for slider in self.sliders]
        if self.choice:
            settings.append(self.choice[0])
        if self.aside:
            settings += self.aside.settings
        return settings


def slider(
    setting: Setting[Any], stops: Sequence[float], text: Callable[[Any], str] = "{:,g}".format
) -> Slider:
    """With no box to type in: a lesson has the picture for each stop ready."""
    return Slider(setting, stops, text)

"""Putting text and figures on the page."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import streamlit as st

from fdrcore.errors import InputError
from fdrcore.figures.style import Figure
from fdrcore.messages import in_words
from fdrcore.ui.assets import mount
from fdrcore.ui.figure import Picture, live_chart

_QUOTED = re.compile(r"“(.*?)”(?=[\s.,:;?)]|$)")
_JOINER = "\u2060"


def code(text: str) -> str:
    """Users' text in Markdown. A code span is the one place where nothing in it is interpreted."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.splitlines())} {fence}"


def _escaped(text: str) -> str:
    # Backslashes stop neither bare links nor :shortcodes:, so those get an invisible character too.
    text = re.sub(r"(?i)(www(?=\.)|@|:(?=\S))", rf"\1{_JOINER}", text)
    return re.sub(r"([\\`*_\[\]<>#|~$&!])", r"\\\1", " ".join(text.splitlines()))


def safe(message: str) -> str:
    """A library message as Markdown: what it quotes stays literal."""
    parts = _QUOTED.split(message)
    return "".join(
        (code(part) if part else "an empty cell") if at % 2 else _escaped(part)
        for at, part in enumerate(parts)
    )


def chart(figure: Figure, name: str, alt: str, key: str | None = None) -> None:
    """A figure with no sliders."""
    live_chart(lambda _: Picture(figure), name, alt, key=key)


@contextmanager
def pointing_at(methods: Iterable[str], key: str) -> Iterator[None]:
    """Pointing at what the block writes, or focusing it, brings `methods` forward in the nearest figure.

    `methods` are the traces' `legendgroup`s, and `key` tells the blocks of a page apart.
    """
    with st.container(key=f"pointing-{key}"):
        yield
        mount("pointing", f"unseen-pointing-{key}", {"methods": list(methods)})


@contextmanager
def announced(key: str) -> Iterator[None]:
    """A screen reader reads out what the block writes, whenever that changes. Keep it to a headline."""
    with st.container(key=f"announced-{key}"):
        mount("announcing", f"unseen-announced-{key}", {})
        yield


@contextmanager
def errors_shown(advice: str = "") -> Iterator[None]:
    """Bad input ends the block with its message."""
    try:
        yield
    except InputError as error:
        st.error(safe(f"{in_words(error)} {advice}"))

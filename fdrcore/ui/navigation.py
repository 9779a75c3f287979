"""The pages, and how each one starts."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from fdrcore.figures.style import ACCENT, NEUTRAL
from fdrcore.ui.assets import serve_assets
from fdrcore.ui.display import safe
from fdrcore.ui.settings import Parts, Setting, follow_url
from fdrcore.ui.sharing import share_button
from fdrcore.ui.viewport import watch_viewport

PAGES = ("analyze", "plan", "thresholds", "simulate", "paper", "learn", "methods")


def _logo(with_name: bool) -> str:
    """A straight threshold line, and one that bends."""
    name, width = "", 32
    if with_name:
        name = '<text x="38" y="24" font-family="sans-serif" font-size="22" font-weight="600">fdrcore</text>'
        width = 132
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} 32" fill="{ACCENT}">'
        f'<g fill="none" stroke-width="3.5" stroke-linecap="round"><path d="M3 28L29 19" stroke="{NEUTRAL}"/>'
        f'<path d="M3 28Q20 21 25 4" stroke="{ACCENT}"/></g>{name}</svg>'
    )


def _file(page: str) -> str:
    return f"pages/{page}.py"


def _to_landing_page() -> None:
    st.switch_page(_file(PAGES[0]), query_params=st.query_params.to_dict())


def _navigation() -> st.Page:
    landing, *others = PAGES
    pages = [
        st.Page(_file(landing), title=landing.title(), url_path="landing", default=True),
        *(st.Page(_file(page), title=page.title()) for page in others),
        # Streamlit serves the default page at / alone, but /analyze should lead there too.
        st.Page(_to_landing_page, title="fdrcore", url_path=landing, visibility="hidden"),
    ]
    st.session_state["navigated"] = True
    return st.navigation(pages, position="top")


def run_current_page() -> None:
    page = _navigation()
    st.set_page_config(f"{page.title} · fdrcore", _logo(with_name=False), layout="wide")
    st.logo(_logo(with_name=True))
    page.run()


def open_page(page: str, settings: Sequence[Setting[Any]], parts: Parts | None = None) -> None:
    """Every page starts here. With `parts`, the first setting picks a part, which has settings of its own."""
    # On a freshly started server, Streamlit runs a deep-linked file of pages/ alone, without app.py.
    if "navigated" not in st.session_state:
        _navigation()
        st.rerun()
    serve_assets()
    faults = follow_url(page, settings, parts)
    watch_viewport(settings[0].value if parts else page)
    share_button()
    if faults:
        st.warning(safe(" ".join(faults)))


def link(page: str, label: str, values: Mapping[Any, object]) -> None:
    """To another page. `values` maps that page's settings to their values."""
    query = {setting.name: setting.write(value) for setting, value in values.items()}
    st.page_link(_file(page), label=label, icon=":material/arrow_forward:", query_params=query)

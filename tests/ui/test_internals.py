"""A Streamlit that has lost any of the parts in ui/internals.py costs a warning, and nothing else."""

import ast
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import streamlit as st
from streamlit import net_util

from fdrcore.ui import housekeeping, internals
from tests.ui.app import figures, visit

ROOT = Path(__file__).parents[2]


@pytest.fixture
def warnings(monkeypatch, caplog):
    monkeypatch.setattr(internals, "_warned", set())
    internals.plotly_address.cache_clear()
    yield lambda: [record.getMessage() for record in caplog.records if record.name == internals.__name__]
    internals.plotly_address.cache_clear()


def imported_on_load(tree):
    """Without what only a type checker imports."""
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            yield from imported_on_load(node)


def test_only_one_module_of_each_language_reaches_into_streamlit():
    def reaches(path):
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".js":
            return "data-test" in text
        names = imported_on_load(ast.parse(text))
        return any(re.match(r"streamlit\.(?!typing\.|errors\.)", name) for name in names) or re.search(
            r"\bst\.(_|runtime|components\.v1)", text
        )

    files = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("fdrcore/**/*.[pj][ys]")]
    assert {path.name for path in files if reaches(path)} == {"internals.py", "internals.js"}


def load_a_file():
    import streamlit as st

    from fdrcore.ui import housekeeping, internals

    if file := st.file_uploader("File"):
        housekeeping.note_new_data()
        st.text(housekeeping.take_upload(file).decode())
    st.text(internals.came_by_history())
    st.text(internals.page_widget_changed())
    st.text(internals.only_fragments_run())


def uploaded(content):
    from streamlit.testing.v1 import AppTest

    app = AppTest.from_function(load_a_file, default_timeout=120).run()
    return [text.value for text in app.file_uploader[0].upload("p.csv", content).run().text]


def test_the_installed_streamlit_has_every_part(warnings, monkeypatch):
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: "192.0.2.1")
    internals.stop_address_lookups()
    assert (net_util.get_external_ip(), net_util.get_internal_ip()) == (None, None)
    assert uploaded(b"0.5") == ["0.5", "False", "True", "False"]
    assert internals.seconds_to_reconnect() == st.get_option("server.disconnectedSessionTTL")
    app = visit("thresholds", m=10)
    own, reserve = figures(app)[0]["plotly"]
    assert (Path(st.__file__).parent / "static" / own).exists()
    assert reserve == "component/fdrcore.ui.internals.plotly/plotly.min.js"
    assert warnings() == []


def test_uploads_outlast_a_changed_run_context(warnings, monkeypatch):
    monkeypatch.setattr(internals, "_run", lambda: SimpleNamespace())
    for content in ("0.1", "0.2"):
        assert uploaded(content.encode()) == [content, "True", "False", "False"]
    assert len(warnings()) == 5
    assert all(f"Streamlit {st.__version__} differs" in warning for warning in warnings())


def test_a_page_opens_without_either_way_to_plotly(warnings, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "streamlit.components.v1", None)
    assert len(figures(visit("thresholds", m=10))[0]["plotly"]) == 1
    monkeypatch.setattr(internals, "Path", lambda _: tmp_path / "moved")
    internals.plotly_address.cache_clear()
    assert figures(visit("thresholds", m=10))[0]["plotly"] == []
    assert len(warnings()) == 2


@pytest.mark.parametrize("missing", ["is_active_session", "_get_async_objs", "_session_mgr"])
def test_housekeeping_outlasts_a_changed_server(warnings, monkeypatch, missing):
    loop = SimpleNamespace(call_soon_threadsafe=lambda call, *args: call(*args))
    parts = {
        "is_active_session": lambda _: False,
        "_get_async_objs": lambda: SimpleNamespace(eventloop=loop),
        "_session_mgr": SimpleNamespace(get_session_info=lambda _: None),
    }
    del parts[missing]
    monkeypatch.setattr(internals, "_server", lambda: SimpleNamespace(**parts))
    monkeypatch.setattr(housekeeping, "_last_seen", {"left long ago": -1e9})
    housekeeping._close_abandoned()
    (warning,) = warnings()
    assert missing in warning
    # A session that may still be connected is never closed.
    assert bool(housekeeping._last_seen) == (missing == "is_active_session")


def test_a_renamed_lookup_or_option_is_reported(warnings, monkeypatch):
    monkeypatch.delattr(net_util, "get_external_ip")
    monkeypatch.setattr(st, "get_option", {}.__getitem__)
    internals.stop_address_lookups()
    assert internals.seconds_to_reconnect() == 120
    assert ["outside host" in warnings()[0], "disconnectedSessionTTL" in warnings()[1]] == [True, True]

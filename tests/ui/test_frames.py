"""Which frames are shared between visitors, and the store that keeps them."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from streamlit.testing.v1 import AppTest

from fdrcore.figures.formats import as_json
from fdrcore.ui import figure
from fdrcore.ui.frames import Arrivals, Frame, FrameStore
from tests.ui.app import checked, figures


def page(visitor, request, preload, has_own_data):
    """Its pictures name the visitor that they were drawn for, and the time that they were given."""
    import streamlit as st

    from fdrcore.errors import InputError
    from fdrcore.ui import figure
    from fdrcore.ui.controls import Count
    from fdrcore.ui.housekeeping import note_new_data
    from fdrcore.ui.navigation import open_page
    from fdrcore.ui.sliders import Slider

    n, other = Count("n", 1), Count("other", 1)

    def draw(at):
        if at[n] == 9 or at[other] == 9:
            raise InputError("Too large.")
        return figure.Picture({}, f"{visitor} {at[n]}", progress=1 if at.time_budget else 0.5)

    st.session_state["navigated"] = True
    open_page("frames", [n, other])
    if has_own_data:
        note_new_data()
    st.session_state["chart.request"] = request
    chart = figure._Chart(draw, "", "", [Slider(n, range(1, 10))], True, preload, False, "chart", 300)
    chart.answer()
    chart.prepare_for_a_class()


@pytest.fixture(autouse=True)
def empty_store(monkeypatch):
    monkeypatch.setattr(figure, "SHARED", FrameStore(10**6))
    monkeypatch.setattr(figure, "_SECONDS_FOR_FRAMES", dict.fromkeys(figure._SECONDS_FOR_FRAMES, 100))


def drag(visitor, stops=(2, 3), kind="preview", preload=False, has_own_data=False, **link):
    request = {"kind": kind, "moved": {"n": stops[0]}, "frames": [{"n": stop} for stop in stops[1:]]}
    app = AppTest.from_function(page, args=(visitor, request, preload, has_own_data), default_timeout=120)
    app.query_params.update(link)
    (reply,) = figures(checked(app.run()))
    return [reply["picture"]["headline"], *(picture["headline"] for _, picture, _ in reply["frames"])]


def test_visitors_share_frames_only_with_the_same_settings():
    assert drag("Ada") == ["Ada 2", "Ada 3"]
    assert drag("Bo", (3, 2, 4, 9)) == ["Ada 3", "Ada 2", "Bo 4", "Too large."]
    assert drag("Cy", other="2") == ["Cy 2", "Cy 3"]
    # The axes are framed by where the drag began.
    assert drag("Di", n="5") == ["Di 2", "Di 3"]


def test_a_visitor_with_data_of_their_own_shares_nothing():
    assert drag("Ada", has_own_data=True) == ["Ada 2", "Ada 3"]
    assert drag("Bo") == ["Bo 2", "Bo 3"]
    assert drag("Cy", has_own_data=True) == ["Cy 2", "Cy 3"]


def test_preloaded_frames_are_final_and_hold_wherever_the_slider_was():
    assert drag("Ada", preload=True) == ["Ada 2", "Ada 3"]
    assert drag("Bo", kind="preload", preload=True, n="5") == ["Ada 2", "Bo 3"]
    assert drag("Cy", kind="preload", preload=True, n="6") == ["Ada 2", "Bo 3"]


def test_with_no_time_left_only_stored_frames_go_along(monkeypatch):
    drag("Ada", (2, 5))
    monkeypatch.setitem(figure._SECONDS_FOR_FRAMES, "preview", 0)
    assert drag("Bo", (3, 4, 5)) == ["Bo 3", "Ada 5"]


@pytest.mark.parametrize(
    ("visitors", "has_own_data", "drawer"),
    [("ABCDE", False, "E"), ("ABCDD", False, "Z"), ("ABCDE", True, "Z")],
)
def test_every_frame_is_drawn_in_advance_once_a_class_has_come(monkeypatch, visitors, has_own_data, drawer):
    monkeypatch.setattr(figure, "ARRIVALS", Arrivals())
    for visitor in visitors:
        monkeypatch.setattr(figure, "connected_session", lambda visitor=visitor: visitor)
        drag(visitor, (1,), has_own_data=has_own_data, other="3")
    figure.IN_ADVANCE.submit(int).result()
    assert drag("Z", range(2, 9), other="3") == [f"{drawer} {stop}" for stop in range(2, 9)]


def frame(size):
    return Frame(b"x" * size, b"", True)


def test_the_store_drops_the_frames_least_lately_used():
    store = FrameStore(30)
    for key in "abca":
        store.get(key, lambda: frame(10))
    store.get("d", lambda: frame(15))
    assert [key for key in "abcd" if store.find(key)] == ["a", "d"]
    assert store.get("e", lambda: frame(31)) == frame(31)
    assert not store.find("e")


def test_a_frame_is_drawn_once_and_a_failure_frees_it():
    store, begun, go_on = FrameStore(100), threading.Event(), threading.Event()

    def slowly():
        begun.set()
        go_on.wait(60)
        return frame(1)

    with ThreadPoolExecutor(2) as threads:
        first = threads.submit(store.get, "a", slowly)
        begun.wait(60)
        store.draw_unless_taken("a", lambda: frame(2))
        second = threads.submit(store.get, "a", lambda: frame(3))
        go_on.set()
    assert first.result() == second.result() == frame(1)
    with pytest.raises(ZeroDivisionError):
        store.get("b", lambda: 1 / 0)
    assert store.get("b", lambda: frame(4)) == frame(4)


def test_json_that_is_ready_goes_in_as_it_is():
    content = {"ready": b'{"a":[1]}', "list": [b"2", [b"3", None]], "plain": float("nan"), "none": None}
    assert json.loads(as_json(content)) == {"ready": {"a": [1]}, "list": [2, [3, None]], "plain": None}

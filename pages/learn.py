"""Nine short lessons."""

from dataclasses import replace

import streamlit as st

from fdrcore.figures.style import for_question, with_answer
from fdrcore.ui.binding import bound_widget
from fdrcore.ui.controls import Choice
from fdrcore.ui.figure import Picture, live_chart
from fdrcore.ui.lessons import LESSONS
from fdrcore.ui.navigation import open_page
from fdrcore.ui.simulating import report_unknown_parameters
from fdrcore.ui.sliders import SliderValues

KEYS = list(LESSONS)
TITLES = {key: f"{number}. {lesson.title}" for number, (key, lesson) in enumerate(LESSONS.items(), 1)}
LESSON = Choice("lesson", KEYS[0], "Lesson", options=TITLES)

open_page("learn", [LESSON], {key: lesson.settings for key, lesson in LESSONS.items()})
key, lesson = LESSON.value, LESSONS[LESSON.value]
report_unknown_parameters([LESSON, *lesson.settings])
revealed: set[str] = st.session_state.setdefault("revealed", set())
linked = {setting for setting in lesson.settings if setting.name in st.query_params}
if linked:
    revealed.add(key)
shown = key in revealed


def go_to(other: str) -> None:
    for setting in lesson.settings:
        setting.forget()
    LESSON.set(other)
    if other in revealed and (evidence := LESSONS[other].evidence):
        evidence.show()


def reveal() -> None:
    if key not in revealed:
        revealed.add(key)
        if lesson.evidence:
            lesson.evidence.show()


def step_button(step: int, label: str, icon: str) -> None:
    there = KEYS.index(key) + step
    st.button(
        label,
        icon=f":material/{icon}:",
        icon_position="right" if step > 0 else "left",
        disabled=there not in range(len(KEYS)),
        on_click=go_to,
        args=(KEYS[there % len(KEYS)],),
    )


def question() -> None:
    prompt = f"**Predict:** {lesson.question}"
    guess = st.pills(prompt, lesson.guesses, key=f"guess-{key}", wrap=True, on_change=reveal)
    if not shown:
        st.button("Show me", type="tertiary", icon=":material/visibility:", on_click=reveal)
    elif not guess:
        st.markdown(f"**{lesson.right_guess}.** {lesson.explanation}")
    elif guess == lesson.right_guess:
        st.markdown(f":green-badge[Right] {lesson.explanation}")
    else:
        st.markdown(f":orange-badge[Not quite] The answer is: **{lesson.right_guess}.** {lesson.explanation}")
    if shown and lesson.evidence and not lesson.evidence.is_shown(SliderValues()):
        st.button(
            "Not at these settings: show a case",
            type="tertiary",
            icon=":material/visibility:",
            on_click=lesson.evidence.show,
        )


def draw(at: SliderValues) -> Picture:
    picture = lesson.draw(at)
    if shown:
        return replace(picture, figure=with_answer(picture.figure))
    invitation = "Predict, or press Show me, to see what happens."
    return Picture(for_question(picture.figure), invitation, model=picture.model)


with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    st.header(lesson.title, anchor=False, width="content")
    binding = bound_widget(LESSON.key, key, go_to)
    st.selectbox(
        "Lesson", KEYS, format_func=TITLES.__getitem__, label_visibility="collapsed", width=280, **binding
    )

words, picture = st.columns([1, 2.1], gap="medium")
with words:
    st.markdown(lesson.setup)
    with st.container(border=True):
        question()
    if lesson.choice:
        lesson.choice[1](disabled=not shown)
with picture:
    sliders = [replace(slider, locked=not shown) for slider in lesson.sliders]
    live_chart(draw, f"lesson-{key}", lesson.title, sliders, ahead=shown, preload=shown)

with st.container(horizontal=True, vertical_alignment="center"):
    step_button(-1, "Previous", "arrow_back")
    step_button(1, "Next", "arrow_forward")
    st.space("stretch")
    if shown:
        lesson.onward()
if shown:
    aside = lesson.aside
    with st.expander(
        aside.fold_title if aside else "The formula",
        type="compact",
        expanded=bool(aside and linked.intersection(aside.settings)),
    ):
        st.latex(lesson.formula)
        st.caption(lesson.symbols)
        if aside:
            aside.show()

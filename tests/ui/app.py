"""Driving the app without a browser."""

import json
from pathlib import Path

from streamlit.testing.v1 import AppTest

APP = Path(__file__).parents[2] / "app.py"


def checked(app):
    assert not app.exception, app.exception[0].value
    return app


def visit(page="analyze", **query):
    """A first visit, straight to the page."""
    app = AppTest.from_file(str(APP), default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    return checked(app.run())


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def upload(app, content, name="mine.csv"):
    return checked(
        app.file_uploader[0].upload(name, content if isinstance(content, bytes) else content.encode()).run()
    )


def paste(app, text):
    return checked(app.text_area[0].set_value(text).run())


def answer(app):
    return checked(app).header[0].value


def mounted(app, module):
    """What each use of ui/browser/<module>.js is sent."""
    sent = [json.loads(one.proto.bytes) for one in app.get("bidi_component")]
    return [data for data in sent if data["module"] == module]


def figures(app):
    """What each live figure is sent: see ui/browser/types.js."""
    return mounted(app, "figure")


def text(app):
    kinds = ("header", "markdown", "caption", "info", "warning", "error", "text")
    written = [one.value for kind in kinds for one in getattr(app, kind)]
    return " ".join(
        written + [one["picture"][part] for one in figures(app) for part in ("headline", "caption")]
    )

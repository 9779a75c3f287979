import pytest


@pytest.fixture(autouse=True)
def without_a_browser(monkeypatch):
    """Nothing will ask for a sharper picture, and a changed address stands for Back or Forward."""
    monkeypatch.setattr("fdrcore.ui.figure._TIME_BUDGET_AT_FIRST", 100)
    monkeypatch.setattr("fdrcore.ui.settings.came_by_history", lambda: True)

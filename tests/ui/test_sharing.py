import pytest
from streamlit.testing.v1 import AppTest

from fdrcore.ui.sharing import is_local


@pytest.mark.parametrize(
    "host", ["localhost", "LOCALHOST.", "class.localhost", "127.0.0.1", "127.8.0.1", "[::1]", "0.0.0.0"]
)
def test_these_lead_a_phone_to_itself(host):
    assert is_local(f"http://{host}:8501/learn?lesson=why")


@pytest.mark.parametrize("host", ["192.0.2.7", "example.org", "localhost.example.org", "[2001:db8::1]"])
def test_these_do_not(host):
    assert not is_local(f"http://{host}:8501/learn?next=localhost")


def shown(link):
    from fdrcore.ui.sharing import _show

    _show(link)


@pytest.mark.parametrize(("length", "codes"), [(10, 1), (3000, 0)])
def test_a_link_too_long_for_a_code_can_still_be_copied(length, codes):
    link = "https://example.org/?curves=" + "x" * length
    app = AppTest.from_function(shown, args=(link,), default_timeout=120).run()
    assert not app.exception
    assert (len(app.image), len(app.info), len(app.warning)) == (codes, 1 - codes, 0)
    assert app.code[0].value == link

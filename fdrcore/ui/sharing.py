"""The link to the page as it stands, as a QR code for a class's phones."""

from ipaddress import ip_address
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from fdrcore.ui.housekeeping import has_own_data

_PIXELS = 340  # as large as a fold allows on a projector


def is_local(link: str) -> bool:
    """Whether the address leads each device to itself."""
    host = (urlsplit(link).hostname or "").rstrip(".")
    try:
        address = ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def _show(link: str) -> None:
    if is_local(link):
        st.warning(
            "**This address works only on this computer.** For phones, start the app with "
            "`--server.address 0.0.0.0` and open it by its network address."
        )
    try:
        code = segno.make_qr(link)
    except segno.DataOverflowError:
        st.info("This link is too long for a QR code. Copy it instead.")
    else:
        # Dark on white in either theme: not every camera reads the reverse.
        st.image(code.svg_data_uri(light="white", omitsize=True), width=_PIXELS, alt="QR code of the link")
    st.code(link, None, wrap_lines=True)
    if has_own_data():
        st.caption("The link holds the settings. Your data is not in it.")


def share_button() -> None:
    """style.css puts it in the header."""
    fold = st.popover("Share", icon=":material/qr_code_2:", type="tertiary", key="share", on_change="rerun")
    if fold.open and st.context.url:
        query = urlencode(st.query_params.to_dict())
        with fold, st.container(width=_PIXELS + 100, horizontal_alignment="center", gap="xsmall"):
            _show(f"{st.context.url}?{query}" if query else st.context.url)

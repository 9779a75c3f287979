"""The recipe in docs/hosting.md, with nginx on this machine."""

import http.client
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts.driving import heading, press, serving, upload

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
RECIPE = re.search(
    r"```nginx\n(.*?)```", (Path(__file__).parents[2] / "docs/hosting.md").read_text("utf-8"), re.DOTALL
)[1]
# Any attempt to reach another host is stopped, and logged so that `serving` fails.
WATCHED = """
import sys

def watch(event, arguments):
    if event in ("socket.getaddrinfo", "socket.connect"):
        host = arguments[0] if event == "socket.getaddrinfo" else arguments[1][0]
        if host not in ("127.0.0.1", "localhost"):
            print("Traceback: a call to", host, flush=True)
            raise OSError

sys.addaudithook(watch)
from fdrcore.cli import main
main()
"""


def handshake(server, origin):
    connection = http.client.HTTPConnection(server.url.removeprefix("http://"))
    headers = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": "A" * 22 + "==",
    }
    connection.request("GET", "/fdr/_stcore/stream", headers=headers | {"Origin": origin})
    with connection.getresponse() as response:
        connection.close()
        return response.status


@pytest.mark.skipif(NGINX is None, reason="needs nginx")
def test_the_app_works_under_a_sub_path_and_calls_no_other_host(visit, downloaded, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    origin = f"http://class.localhost:{port}"
    options = ["--server.baseUrlPath", "fdr", "--server.corsAllowedOrigins", origin, "--max-rows", "10000"]
    with serving([sys.executable, "-c", WATCHED, "app", *options]) as server:
        assert (handshake(server, origin), handshake(server, "http://stranger.localhost")) == (101, 403)
        folders = "".join(
            f"{kind}_temp_path .;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        location = RECIPE.replace("http://127.0.0.1:8501", server.url)
        (tmp_path / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; events {}\n"
            f"http {{ access_log off; {folders} server {{ listen 127.0.0.1:{port}; {location} }} }}"
        )
        proxy = subprocess.Popen([NGINX, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"])
        try:
            page = visit("fdr/?method=lsu", base=origin)
            expect(page.locator(".js-plotly-plot:visible .point").first).to_be_visible()
            upload(page, "long.csv", b"p\n" + b"0.5\n" * 10_002)
            expect(page.get_by_text("limit of 10,000 rows")).to_be_visible()
            upload(page, "short.csv", b"p\n0.01\n0.5\n")
            expect(heading(page)).to_contain_text("1 of 2")
            press(page, "Export")
            assert downloaded(page, "CSV").read_text().count("\n") == 3
        finally:
            proxy.terminate()
            proxy.wait()

"""Thirty visitors, all dragging, on one server for a minute: python -m benchmarks.classroom

Each speaks Streamlit's own protocol, as ui/browser/exchange.js would, so that the browsers' cost is not
measured. Each drags a slider for 2 to 5 seconds, asking for the next picture as soon as one comes. Then it
lets go, waits a little for the picture to sharpen, and takes another slider. None asks for frames ahead:
same_link.py does.
"""

import asyncio
import json
import random
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

from benchmarks.timing import report
from fdrcore.simulation.shared import THREADS
from scripts.driving import Server, serving

VISITORS, SECONDS = 30, 60
VIEWS = (
    ("thresholds", ""),
    ("simulate", "view=scenario"),
    ("thresholds", "seed=1"),
    ("", ""),
    ("learn", "lesson=average&rho=0.1"),
    ("learn", "lesson=bending&mu=2"),
)
_FINISHED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


@dataclass
class Record:
    seconds: dict[str, list[float]] = field(default_factory=dict)  # by the kind of request
    memory: list[int] = field(default_factory=list)
    errors: int = 0


@dataclass
class Visitor:
    socket: ClientConnection
    record: Record
    page: str
    query: str
    page_id: str = ""
    figure_id: str = ""
    fragment_id: str = ""
    requests: int = 0
    reply: dict[str, Any] = field(default_factory=dict)  # the latest

    async def ask(self, kind: str = "", **details: object) -> dict[str, Any]:
        """The figure's reply to a request; with no kind, to opening the page."""
        message, started = BackMsg(), time.perf_counter()
        state = message.rerun_script
        state.page_name, state.query_string, state.fragment_id = self.page, self.query, self.fragment_id
        if kind:
            state.page_script_hash = self.page_id
            self.requests += 1
            request = {"request": {"kind": kind, "id": self.requests, **details}}
            state.widget_states.widgets.add(id=self.figure_id, json_value=json.dumps(request))
        await self.socket.send(message.SerializeToString())
        reply: dict[str, Any] = {}
        while True:
            received = ForwardMsg.FromString(await self.socket.recv(decode=False))
            element = received.delta.new_element
            self.record.errors += element.HasField("exception")
            if received.HasField("navigation"):
                self.page_id = received.navigation.page_script_hash
            if received.HasField("page_info_changed"):
                self.query = received.page_info_changed.query_string
            if b'"module":"figure"' in element.bidi_component.bytes:
                reply = self.reply = json.loads(element.bidi_component.bytes)
                self.figure_id, self.fragment_id = element.bidi_component.id, received.delta.fragment_id
                self.record.seconds.setdefault(kind, []).append(time.perf_counter() - started)
            if received.HasField("script_finished") and received.script_finished in _FINISHED:
                self.record.errors += bool(kind) and (reply["answers"], reply["fault"]) != (self.requests, "")
                return reply


def connection(server: Server) -> connect:
    address = server.url.replace("http", "ws") + "/_stcore/stream"
    return connect(
        address, subprotocols=[Subprotocol("streamlit")], max_size=None, max_queue=None, proxy=None
    )


async def student(server: Server, record: Record, seed: int) -> None:
    rng = random.Random(seed)
    await asyncio.sleep(rng.uniform(0, 3))
    async with connection(server) as socket:
        visitor = Visitor(socket, record, *VIEWS[seed % len(VIEWS)])
        reply = await visitor.ask()
        while True:
            slider, until = rng.choice(reply["sliders"]), time.monotonic() + rng.uniform(2, 5)
            moved: dict[str, float] = {}
            while not moved or time.monotonic() < until:
                moved = {slider["name"]: rng.choice(slider["stops"])}
                await visitor.ask("preview", moved=moved)
            reply = await visitor.ask("release", moved=moved)
            if reply["picture"]["progress"] < 1:
                reply = await visitor.ask("sharpen")


async def lecture(server: Server, record: Record) -> None:
    for view in VIEWS:  # the teacher has opened the pages before the class arrives
        async with connection(server) as socket:
            await Visitor(socket, Record(), *view).ask()
    tasks = [asyncio.create_task(student(server, record, seed)) for seed in range(VISITORS)]
    for _ in range(SECONDS):
        await asyncio.sleep(1)
        record.memory.append(psutil.Process(server.pid).memory_info().rss)
    for task in tasks:
        task.cancel()
    endings = await asyncio.gather(*tasks, return_exceptions=True)
    record.errors += sum(isinstance(ending, Exception) for ending in endings)


def main() -> None:
    record = Record()
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "blocks")
        with serving([sys.executable, "-m", "benchmarks.logging_server", str(log)]) as server:
            asyncio.run(lecture(server, record))
            everyone_left = time.time()
            time.sleep(5)
        starts, threads, blocks = zip(*map(str.split, log.read_text().splitlines()), strict=True)
    times, half = record.seconds["preview"] + record.seconds["release"], SECONDS // 2
    detail = f"median {np.median(times):.2f}, slowest {max(times):.2f}, of {len(times):,}"
    report("From input to data, 95th percentile, seconds", float(np.percentile(times, 95)), 1, detail)
    report("The same for releases alone", float(np.percentile(record.seconds["release"], 95)), 2)
    report("Errors", record.errors, 0)
    report("Blocks of shared runs computed twice", len(blocks) - len(set(blocks)), 0, f"of {len(blocks):,}")
    report("Simulation threads", len(set(threads)), THREADS)
    report(
        "Seconds from the last visitor leaving to the last block", max(map(float, starts)) - everyone_left, 2
    )
    growth = max(record.memory[half:]) / max(record.memory[:half])
    report("Peak memory, second half over first", growth, 1.25, f"{max(record.memory) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()

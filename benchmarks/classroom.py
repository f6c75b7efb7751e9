"""A class on one server: simulated users on loopback, speaking Streamlit's own protocol, for a
fixed time.

Each has an instance of their own, and opens a page or picks a sample every 2 to 8 seconds. Three
more keep the heavy queue full. Times run from the click to the end of the page's script.
"""

import argparse
import asyncio
import random
import re
import statistics
import tempfile
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from cliquesched import generate
from cliquesched.formats.link import link_text
from cliquesched.instances.samples import samples
from cliquesched.views.page_titles import TITLES
from tests.browser.conftest import Server

PAGE_SECONDS = 120


@dataclass
class Tally:
    seconds: dict = field(default_factory=dict)
    errors: int = 0
    foreign: int = 0
    own: int = 0
    waits_shown: int = 0


class User:
    def __init__(self, socket, number, tally):
        self.socket, self.mark, self.tally, self.picker = (
            socket,
            b"student%03d" % number,
            tally,
            None,
        )

    async def open(self, page, query="", sample=None):
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = (
            "" if page == "start" else page,
            query,
        )
        if sample and self.picker:
            request.rerun_script.widget_states.widgets.add(id=self.picker, string_value=sample)
        start = time.perf_counter()
        await self.socket.send(request.SerializeToString())
        while True:
            raw = await asyncio.wait_for(self.socket.recv(), PAGE_SECONDS)
            message = ForwardMsg.FromString(raw)
            element, marks = message.delta.new_element, set(re.findall(rb"student\d{3}", raw))
            self.tally.errors += element.HasField("exception")
            self.tally.own += self.mark in marks
            self.tally.foreign += len(marks - {self.mark})
            self.tally.waits_shown += (
                "Waiting for a free core" in element.alert.body and self.mark >= b"student900"
            )
            if element.selectbox.id.endswith("sidebar_sample"):
                self.picker = element.selectbox.id
            if (
                message.HasField("script_finished")
                and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                return time.perf_counter() - start


def session(server):
    return connect(
        f"ws://127.0.0.1:{server.port}/_stcore/stream",
        subprotocols=["streamlit"],
        max_size=None,
        proxy=None,
    )


async def student(server, number, end, tally):
    chance, page = random.Random(number), "solve"
    own = replace(
        generate(chance.choice(["identical", "uniform", "unit", "unrelated"]), seed=number),
        name=f"student{number:03}",
    )
    await asyncio.sleep(chance.uniform(0, 8))
    async with session(server) as socket:
        user = User(socket, number, tally)
        tally.seconds.setdefault(page, []).append(await user.open(page, f"data={link_text(own)}"))
        while time.monotonic() < end:
            await asyncio.sleep(chance.uniform(2, 8))
            sample = (
                chance.choice(list(samples().values())).name if chance.random() < 0.15 else None
            )
            page = page if sample else chance.choice(list(TITLES))
            tally.seconds.setdefault(page, []).append(
                await user.open(page, f"seed={number}" * (page == "exercises"), sample)
            )


async def researcher(server, number, end, tally):
    for seed in range(100 * number, 100 * number + 100):
        if time.monotonic() > end:
            return
        hard = generate("uniform", jobs=100, machines=10, max_time=100, max_weight=10, seed=seed)
        async with session(server) as socket:
            await User(socket, number, tally).open("solve", f"data={link_text(hard)}&limit=5")


async def lesson(server, options):
    async with session(server) as socket:  # The lecturer has been through the pages once.
        lecturer = User(socket, 999, Tally())
        for page in TITLES:
            await lecturer.open(page)
    tally, end, process, megabytes = (
        Tally(),
        time.monotonic() + options.seconds,
        psutil.Process(server.process.pid),
        [],
    )
    everybody = [student(server, number, end, tally) for number in range(options.users)]
    running = asyncio.gather(
        *everybody, *(researcher(server, 900 + number, end, tally) for number in range(3))
    )
    while not running.done():
        megabytes.append(process.memory_info().rss // 10**6)
        await asyncio.sleep(1)
    await running
    return tally, megabytes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=30)
    parser.add_argument("--seconds", type=int, default=120)
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        tally, megabytes = asyncio.run(lesson(server, parser.parse_args()))
    print(
        "| page | interactions | median s | 95th percentile s | under 1 s |\n| --- | --- | --- | "
        "--- | --- |"
    )
    everything = [one for seconds in tally.seconds.values() for one in seconds]
    for page, seconds in [*sorted(tally.seconds.items()), ("all", everything)]:
        slow, share = (
            sorted(seconds)[int(0.95 * len(seconds))],
            sum(one < 1 for one in seconds) / len(seconds),
        )
        print(
            f"| {page} | {len(seconds)} | {statistics.median(seconds):.2f} | {slow:.2f} | "
            f"{share:.1%} |"
        )
    print(
        f"\nErrors: {tally.errors}. Messages with the user's own instance: "
        f"{tally.own}; with another's: {tally.foreign}."
    )
    print(f"Waiting notices shown to heavy users: {tally.waits_shown}.")
    print(
        "Server MB at each quarter:",
        [megabytes[quarter * (len(megabytes) - 1) // 4] for quarter in range(5)],
    )


if __name__ == "__main__":
    main()

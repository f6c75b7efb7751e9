"""Simulate a class that uses one local server for a fixed time, and measure its response times.

The simulated users speak Streamlit's WebSocket protocol, so they need no browser. Each student has
an instance of their own, and opens a page or picks a sample every 2 to 8 seconds. Three researchers
keep the queue for heavy work full. A time runs from the click to the end of the page's script.

A student's instance is named after the student. That name in a message to anybody else would show
that data leaks between sessions, so such messages are counted.
"""

import argparse
import asyncio
import random
import re
import statistics
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.reporting import percentile_95, print_row, print_table_header
from cliquesched import generate
from cliquesched.formats.link import encode_link
from cliquesched.instances.samples import samples
from cliquesched.views.page_titles import TITLES
from tests.browser.conftest import Server

MAX_SECONDS_PER_MESSAGE = 120
# This share of a student's clicks picks a sample. The others open a page.
SAMPLE_SHARE = 0.15
RESEARCHER_COUNT = 3
# Users have numbers of three digits, and the students' numbers count from 0.
FIRST_RESEARCHER_NUMBER = 900
LECTURER_NUMBER = 999
INSTANCE_NAME_PATTERN = re.compile(rb"student\d{3}")


@dataclass
class Tally:
    """What the simulated users have observed, added up over all of them."""

    seconds_by_page: dict = field(default_factory=lambda: defaultdict(list))
    errors: int = 0
    messages_with_own_instance: int = 0
    mentions_of_other_instances: int = 0
    waiting_notices: int = 0


class User:
    """One session of the app, which records what it receives in a tally."""

    def __init__(self, socket, number, tally):
        self.socket = socket
        self.number = number
        self.tally = tally
        self.instance_name = b"student%03d" % number
        # The server tells the id of the sidebar's list of samples when it first draws the list.
        self.sample_widget_id = None

    async def open(self, page, query="", sample=None):
        """Request a page, optionally picking a sample, and return the seconds until it is done."""
        request = BackMsg()
        request.rerun_script.page_name = "" if page == "start" else page
        request.rerun_script.query_string = query
        if sample and self.sample_widget_id:
            widgets = request.rerun_script.widget_states.widgets
            widgets.add(id=self.sample_widget_id, string_value=sample)
        start = time.perf_counter()
        await self.socket.send(request.SerializeToString())
        while True:
            raw = await asyncio.wait_for(self.socket.recv(), MAX_SECONDS_PER_MESSAGE)
            message = ForwardMsg.FromString(raw)
            self._count_instance_names(raw)
            self._inspect_element(message.delta.new_element)
            is_interrupted = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            if message.HasField("script_finished") and not is_interrupted:
                return time.perf_counter() - start

    def _count_instance_names(self, raw):
        names = set(INSTANCE_NAME_PATTERN.findall(raw))
        if self.instance_name in names:
            self.tally.messages_with_own_instance += 1
        self.tally.mentions_of_other_instances += len(names - {self.instance_name})

    def _inspect_element(self, element):
        if element.HasField("exception"):
            self.tally.errors += 1
        is_researcher = self.number >= FIRST_RESEARCHER_NUMBER
        if is_researcher and "Waiting for a free core" in element.alert.body:
            self.tally.waiting_notices += 1
        if element.selectbox.id.endswith("sidebar_sample"):
            self.sample_widget_id = element.selectbox.id


def open_session(server):
    """Return an asynchronous context manager that gives a WebSocket to the server."""
    return connect(
        f"ws://127.0.0.1:{server.port}/_stcore/stream",
        subprotocols=["streamlit"],
        max_size=None,
        proxy=None,
    )


async def simulate_student(server, number, deadline, tally):
    """Open a link to the student's own instance, and then click around until the deadline."""
    rng = random.Random(number)
    family = rng.choice(["identical", "uniform", "unit", "unrelated"])
    instance = replace(generate(family, seed=number), name=f"student{number:03}")
    await asyncio.sleep(rng.uniform(0, 8))
    async with open_session(server) as socket:
        user = User(socket, number, tally)
        page = "solve"
        seconds = await user.open(page, f"data={encode_link(instance)}")
        tally.seconds_by_page[page].append(seconds)
        while time.monotonic() < deadline:
            await asyncio.sleep(rng.uniform(2, 8))
            sample = None
            if rng.random() < SAMPLE_SHARE:
                sample = rng.choice(list(samples().values())).name
            else:
                page = rng.choice(list(TITLES))
            query = f"seed={number}" if page == "exercises" else ""
            seconds = await user.open(page, query, sample)
            tally.seconds_by_page[page].append(seconds)


async def simulate_researcher(server, number, deadline, tally):
    """Solve one hard instance after another, for up to 5 seconds each, until the deadline."""
    for seed in range(100 * number, 100 * number + 100):
        if time.monotonic() > deadline:
            return
        instance = generate(
            "uniform", jobs=100, machines=10, max_time=100, max_weight=10, seed=seed
        )
        async with open_session(server) as socket:
            user = User(socket, number, tally)
            await user.open("solve", f"data={encode_link(instance)}&limit=5")


async def warm_up(server):
    """Open every page once, as a lecturer would before the class arrives."""
    async with open_session(server) as socket:
        lecturer = User(socket, LECTURER_NUMBER, Tally())
        for page in TITLES:
            await lecturer.open(page)


async def simulate_lesson(server, student_count, seconds):
    """Return the tally of a lesson, and the server's memory in MB for each second of it."""
    await warm_up(server)
    tally = Tally()
    deadline = time.monotonic() + seconds
    users = [simulate_student(server, number, deadline, tally) for number in range(student_count)]
    for number in range(FIRST_RESEARCHER_NUMBER, FIRST_RESEARCHER_NUMBER + RESEARCHER_COUNT):
        users.append(simulate_researcher(server, number, deadline, tally))
    lesson = asyncio.gather(*users)

    process = psutil.Process(server.process.pid)
    megabytes = []
    while not lesson.done():
        megabytes.append(process.memory_info().rss // 10**6)
        await asyncio.sleep(1)
    await lesson
    return tally, megabytes


def print_response_times(page, times):
    fast_share = sum(seconds < 1 for seconds in times) / len(times)
    print_row(page, len(times), statistics.median(times), percentile_95(times), f"{fast_share:.1%}")


def print_report(tally, megabytes):
    print_table_header(["page", "interactions", "median s", "95th percentile s", "under 1 s"])
    all_times = []
    for page, times in sorted(tally.seconds_by_page.items()):
        print_response_times(page, times)
        all_times += times
    print_response_times("all", all_times)
    print(
        f"\nErrors: {tally.errors}. "
        f"Messages with the user's own instance: {tally.messages_with_own_instance}; "
        f"with another's: {tally.mentions_of_other_instances}."
    )
    print(f"Waiting notices shown to heavy users: {tally.waiting_notices}.")
    last_index = len(megabytes) - 1
    quarters = [megabytes[quarter * last_index // 4] for quarter in range(5)]
    print("Server MB at each quarter:", quarters)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=30)
    parser.add_argument("--seconds", type=int, default=120)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        tally, megabytes = asyncio.run(simulate_lesson(server, options.users, options.seconds))
    print_report(tally, megabytes)


if __name__ == "__main__":
    main()

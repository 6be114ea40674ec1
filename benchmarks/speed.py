#!/usr/bin/env python3
"""Measure every target for speed and memory, and exit with 1 if one is missed. It takes about ten minutes."""

import argparse
import gzip
import json
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from communities import BUILDS
from harness import Failure, Usage, build_gemcheck, hardware, install_memote, measure, model_name

# Each model's target: the model that memote is timed on, and how many times faster gemcheck must be.
LARGE = ["Human-GEM", "Recon3D", "HT29-GEM", "Recon2", "ecYeastGEM", "eciML1515"]
LEADS = {"iJO1366": ("iJO1366", 1000), "iJR904": ("iJR904", 300)} | dict.fromkeys(LARGE, ("iJO1366", 50))
MOST_MEGABYTES = 250
MOST_FOR_TEN_MEMBERS = 15
MOST_READINGS_PER_RECHECK = 2
MOST_SILENT_SECONDS = 11
MOST_SECONDS_TO_STOP = 0.5

Command = list[str | Path]


@dataclass(frozen=True)
class Figure:
    what: str
    measured: str
    target: str = ""
    is_met: bool = True


def find(name: str, folders: list[Path]) -> Path:
    found = [file for folder in folders for file in sorted(folder.iterdir()) if file.name.startswith(name)]
    return found[0] if found else sys.exit(f"No file in those folders has a name that starts with {name}.")


def in_turns(commands: list[Command], runs: int) -> list[list[Usage]]:
    """The commands take turns, so that a change in the machine's pace falls on all alike."""
    rounds = [[measure(command) for command in commands] for _ in range(runs)]
    return [list(usages) for usages in zip(*rounds, strict=True)]


def median(usages: list[Usage]) -> float:
    return statistics.median(usage.seconds for usage in usages)


def leads(run: Command, models: dict[str, Path], runs: int, memote: dict[str, float]) -> Iterator[Figure]:
    """gemcheck is timed before, between and after memote's runs, which take minutes."""
    usages: dict[str, list[Usage]] = {name: [] for name in models}
    for timed in [None, "iJO1366", "iJR904"]:
        if timed and timed not in memote:
            command: Command = [install_memote() / "memote", "run", "--ignore-git", models[timed]]
            memote[timed] = measure(command).seconds
        for name, model in models.items():
            usages[name] += in_turns([[*run, model]], 1 if name in LARGE else runs)[0]
    for name, seconds in memote.items():
        yield Figure(f"memote on {name}", f"{seconds:.1f} s")
    for name, (reference, target) in LEADS.items():
        seconds, megabytes = median(usages[name]), max(usage.peak_megabytes for usage in usages[name])
        lead = memote[reference] / seconds
        yield Figure(
            name,
            f"{seconds:.3g} s, {lead:,.0f}×, {megabytes:.0f} MB",
            f"{target:,}× memote on {reference}, {MOST_MEGABYTES} MB",
            lead >= target and megabytes < MOST_MEGABYTES,
        )


def write_community(member: Path, build: str, members: int, file: Path) -> None:
    file.write_text(BUILDS[build](gzip.decompress(member.read_bytes()).decode(), members))


def communities(run: Command, member: Path, runs: int, folder: Path) -> Iterator[Figure]:
    files = {members: folder / f"{members}.xml" for members in (1, 10)}
    for build in BUILDS:
        # In another process, since a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as writer:
            for members, file in files.items():
                writer.submit(write_community, member, build, members, file).result()
        one, ten = map(median, in_turns([[*run, file] for file in files.values()], runs))
        yield Figure(
            f"ten {model_name(member)}, {build}",
            f"{ten:.3g} s, {ten / one:.1f}× one member",
            f"{MOST_FOR_TEN_MEMBERS}×",
            ten <= MOST_FOR_TEN_MEMBERS * one,
        )


def threads(run: Command, model: Path, runs: int) -> Figure:
    one, two = map(median, in_turns([[*run, model, "--threads", count] for count in "12"], runs))
    return Figure(f"{model_name(model)} on one thread", f"{one:.3g} s, {one / two:.2f}× two threads")


def await_check(address: str) -> float:
    """Wait for `watch` to publish its next page, and return how long it read and checked for that."""
    started = ended = None
    while True:
        with urllib.request.urlopen(f"{address}status") as answer:
            progress = json.load(answer)["progress"]
        now = time.perf_counter()
        started = started or (now if progress else None)
        if started and not ended and (not progress or progress[0] == progress[1] > 0):
            ended = now
        if started and ended and not progress:
            return ended - started
        time.sleep(0.01)


def recheck(gemcheck: Path, model: Path, runs: int, folder: Path) -> Iterator[Figure]:
    """Each save gives another metabolite a new SBO term. Reading is timed as a run of one trivial check."""
    content, file = gzip.decompress(model.read_bytes()), folder / "watched.xml"
    tags = list(re.finditer(rb"<species [^>]*>", content))
    file.write_bytes(content)
    read: Command = [gemcheck, "run", "--no-collect", "--exclusive", "test_model_id_presence", file]
    watch: Command = [gemcheck, "watch", "--no-open", file]
    checks, pages, readings = [], [], []
    with subprocess.Popen(watch, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as watcher:
        try:
            address = re.search(r"http://\S+", watcher.stdout.readline().decode() if watcher.stdout else "")
            if not address:
                raise Failure("gemcheck watch did not start")
            await_check(address[0])
            for tag in tags[:runs]:
                readings.append(measure(read).seconds)
                attributes = re.sub(rb'^<species|sboTerm="[^"]*"', b"", tag[0])
                edited = b'<species sboTerm="SBO:0000299"' + attributes
                file.write_bytes(content[: tag.start()] + edited + content[tag.end() :])
                saved = time.perf_counter()
                checks.append(await_check(address[0]))
                pages.append(time.perf_counter() - saved)
        finally:
            watcher.kill()
    check, page, reading = map(statistics.median, (checks, pages, readings))
    yield Figure(
        f"{model_name(model)} checked again after an edit to an annotation",
        f"{check:.2f} s, {check / reading:.2f}× reading it",
        f"{MOST_READINGS_PER_RECHECK}×",
        check <= MOST_READINGS_PER_RECHECK * reading,
    )
    yield Figure("the same, from the save to the new page", f"{page:.2f} s")


def long_run(run: Command, model: Path, folder: Path) -> Iterator[Figure]:
    """`--verify` takes many minutes on a large model, in a few long steps."""
    # A shell's background jobs ignore Ctrl-C, and would pass that on to gemcheck.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    times = [time.perf_counter()]
    with subprocess.Popen([*run, "--verify", model], cwd=folder, stderr=subprocess.PIPE) as process:
        while process.stderr and times[-1] < times[0] + 20 and process.stderr.readline():
            times.append(time.perf_counter())
        process.send_signal(signal.SIGINT)
    stop, silence = time.perf_counter() - times[-1], max((b - a for a, b in pairwise(times)), default=0)
    is_heard = 0 < silence <= MOST_SILENT_SECONDS
    yield Figure("longest silence in a log", f"{silence:.1f} s", f"{MOST_SILENT_SECONDS} s", is_heard)
    has_stopped = stop <= MOST_SECONDS_TO_STOP and process.returncode == -signal.SIGINT
    yield Figure("from Ctrl-C to the end", f"{stop:.2f} s", f"{MOST_SECONDS_TO_STOP} s", has_stopped)


def figures(arguments: argparse.Namespace, folder: Path) -> Iterator[Figure]:
    gemcheck, runs = build_gemcheck(), arguments.runs
    run: Command = [gemcheck, "run", "--ignore-git"]
    models = {name: find(name, arguments.folders) for name in LEADS}
    memote = dict(zip(["iJO1366", "iJR904"], arguments.memote_seconds, strict=False))
    yield from leads(run, models, runs, memote)
    yield from communities(run, models["iJR904"], runs, folder)
    yield threads(run, models["Recon2"], 3)
    yield from recheck(gemcheck, models["Human-GEM"], runs, folder)
    yield from long_run(run, models["Human-GEM"], folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folders", nargs="+", type=lambda text: Path(text).resolve(), help=f"they hold {', '.join(LEADS)}"
    )
    parser.add_argument("--runs", type=int, default=7, help="short runs to take the median of")
    parser.add_argument(
        "--memote-seconds",
        nargs=2,
        type=float,
        default=[],
        metavar=("iJO1366", "iJR904"),
        help="memote's times from an earlier run, for a quick look",
    )
    arguments = parser.parse_args()
    print(f"{hardware()}\n\n| what | measured | target | verdict |\n| --- | --- | --- | --- |", flush=True)
    is_all_met = True
    with tempfile.TemporaryDirectory() as folder:
        for figure in figures(arguments, Path(folder)):
            verdict = figure.target and ("met" if figure.is_met else "MISSED")
            print(f"| {figure.what} | {figure.measured} | {figure.target} | {verdict} |", flush=True)
            is_all_met &= figure.is_met
    sys.exit(not is_all_met)


if __name__ == "__main__":
    main()

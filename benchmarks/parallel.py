#!/usr/bin/env python3
"""Time one thread against two on a model, and a community of ten copies of another against one."""

import argparse
import gzip
import re
import statistics
import tempfile
from pathlib import Path

from harness import build_gemcheck, hardware, measure

RUNS = 9


def community(text: str, members: int) -> str:
    """Copies of a model with BiGG ids, which share the compartment `e` and its exchanges."""

    def member(element: str, number: int) -> str:
        element = re.sub(r'"(#?[MRG]_)(?!\w*_(?:e|bound)")', rf'"\1k{number}', element)
        return re.sub(r'(compartment="|<compartment\b[^>]*? id=")(?!e")(\w+)', rf"\1\g<2>{number}", element)

    def repeat(found: re.Match[str]) -> str:
        is_shared = re.match(r'<[^>]*? id="(e|M_\w*_e|R_EX_\w*_e)"', found[0])
        return found[0] + ("" if is_shared else "".join(member(found[0], n) for n in range(1, members)))

    names = "compartment|species|reaction|fbc:geneProduct|fbc:fluxObjective"
    return re.sub(rf"<({names}) (?:[^>]*/>|.*?</\1>)", repeat, text, flags=re.DOTALL)


def median_seconds(commands: list[list[str | Path]]) -> list[float]:
    """The commands take turns, so that a change in the machine's pace falls on all alike."""
    rounds = [[measure(command).seconds for command in commands] for _ in range(RUNS)]
    return [statistics.median(seconds) for seconds in zip(*rounds, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("threads_model", type=lambda text: Path(text).resolve())
    parser.add_argument("community_model", type=Path, help="gzipped SBML")
    arguments = parser.parse_args()
    run: list[str | Path] = [build_gemcheck(), "run", "--ignore-git"]
    print(hardware())

    one, two = median_seconds([[*run, arguments.threads_model, "--threads", count] for count in "12"])
    print(f"one thread {one:.2f} s, two {two:.2f} s: {one / two:.2f} times faster")

    text = gzip.decompress(arguments.community_model.read_bytes()).decode()
    narrowed = re.sub(r'(<parameter [^>]*value="-?)\d{6,}"', r'\g<1>1000"', text)
    for title, member in {"as it is": text, "with bounds of 1000": narrowed}.items():
        with tempfile.TemporaryDirectory() as folder:
            files = {members: Path(folder, f"{members}.xml") for members in (1, 10)}
            for members, file in files.items():
                file.write_text(community(member, members))
            one, ten = median_seconds([[*run, file] for file in files.values()])
        print(f"{title}: one member {one:.2f} s, ten {ten:.2f} s: {ten / one:.1f} times longer")


if __name__ == "__main__":
    main()

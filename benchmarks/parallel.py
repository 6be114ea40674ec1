#!/usr/bin/env python3
"""Time one thread against two on a model, and a community of ten copies of another against one."""

import argparse
import gzip
import re
import tempfile
from pathlib import Path

from harness import build_gemcheck, hardware, median_of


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("threads_model", type=lambda text: Path(text).resolve())
    parser.add_argument("community_model", type=Path, help="gzipped SBML")
    arguments = parser.parse_args()
    run: list[str | Path] = [build_gemcheck(), "run", "--ignore-git"]
    print(hardware())

    one, two = (median_of(3, [*run, arguments.threads_model, "--threads", count]).seconds for count in "12")
    print(f"one thread {one:.2f} s, two {two:.2f} s: {one / two:.2f} times faster")

    text, seconds = gzip.decompress(arguments.community_model.read_bytes()).decode(), []
    with tempfile.TemporaryDirectory() as folder:
        for members in (1, 10):
            Path(folder, "model.xml").write_text(community(text, members))
            seconds.append(median_of(3, [*run, Path(folder, "model.xml")]).seconds)
    print(
        f"one member {seconds[0]:.2f} s, ten {seconds[1]:.2f} s: {seconds[1] / seconds[0]:.1f} times longer"
    )


if __name__ == "__main__":
    main()

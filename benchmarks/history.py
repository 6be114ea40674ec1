#!/usr/bin/env python3
"""Time `history` over many versions of a model in gemcheck, and over two in memote 0.17.0."""

import argparse
import gzip
import subprocess
import tempfile
from pathlib import Path

from harness import build_gemcheck, hardware, install_memote, measure


def git(folder: Path, *arguments: str) -> None:
    subprocess.run(["git", *arguments], cwd=folder, check=True, capture_output=True)


def make_repository(folder: Path, model: str, versions: int) -> None:
    """Each version differs in one name, so that each is a blob of its own and takes a whole run."""
    git(folder, "init", "-b", "main")
    git(folder, "config", "user.name", "Benchmark")
    git(folder, "config", "user.email", "benchmark@example.org")
    (folder / "memote.ini").write_text("[memote]\nmodel = model.xml\nlocation = results\n")
    (folder / "results").mkdir()
    (folder / "results" / ".keep").touch()
    git(folder, "add", ".")
    git(folder, "commit", "-m", "Add the settings")
    git(folder, "branch", "gh-pages")
    pieces = model.split(' name="')
    for version in range(versions):
        edited = [*pieces]
        edited[-1 - version] = "edited " + edited[-1 - version]
        (folder / "model.xml").write_text(' name="'.join(edited))
        git(folder, "add", ".")
        git(folder, "commit", "-m", f"Version {version}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, help="gzipped SBML")
    parser.add_argument("--versions", type=int, default=100)
    parser.add_argument("--without-memote", action="store_true")
    arguments = parser.parse_args()
    model, gemcheck = gzip.decompress(arguments.model.read_bytes()).decode(), build_gemcheck()
    runs = [(gemcheck, arguments.versions)]
    if not arguments.without_memote:
        runs.append((install_memote() / "memote", 2))

    print(hardware())
    for program, versions in runs:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            make_repository(folder, model, versions)
            usage = measure([program, "history", "model.xml", "Add results"], folder)
            print(f"{program.name} history, {versions} versions: {usage.seconds:.1f} s", flush=True)
            if program == gemcheck:
                usage = measure([program, "report", "history"], folder)
                size = (folder / "index.html").stat().st_size
                print(f"gemcheck report history: {usage.seconds:.1f} s, {size / 1e6:.2f} MB", flush=True)


if __name__ == "__main__":
    main()

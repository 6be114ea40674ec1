"""Finds and runs the program that the wheel installed."""

import os
import shutil
import subprocess
import sys
import warnings
from importlib import metadata


class GemcheckError(RuntimeError):
    """The program could not do its job. The message is its own."""


def locate() -> str:
    # The folder of an environment's programs is often not on the PATH of a notebook.
    try:
        files = metadata.files("gemcheck") or []
    except metadata.PackageNotFoundError:
        files = []
    installed = (str(file.locate()) for file in files if file.name in ("gemcheck", "gemcheck.exe"))
    found = next(filter(os.path.isfile, installed), None) or shutil.which("gemcheck")
    if found is None:
        raise GemcheckError("the gemcheck program is not installed beside this package, nor on the PATH")
    return found


def run(*arguments: str) -> None:
    environment = {"GEMCHECK_PYTHON": sys.executable, **os.environ}
    done = subprocess.run(
        [locate(), *arguments],
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    # 3 is a gate from memote.ini, and the output has been written by then.
    if done.returncode not in (0, 3):
        raise GemcheckError(done.stderr.strip() or f"gemcheck ended with code {done.returncode}")
    for line in done.stderr.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), stacklevel=3)

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture(scope="session")
def example():
    return (EXAMPLES / "central-carbon.xml").read_text()


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("GEMCHECK_CORPUS"):
        pytest.skip("NOT RUN: needs GEMCHECK_CORPUS")
    return Path(os.environ["GEMCHECK_CORPUS"])


@pytest.fixture
def gemcheck(tmp_path):
    """Runs the command in a scratch folder, and returns what it printed."""

    def run(*arguments, code=0, **environment):
        command, env = [os.environ["GEMCHECK"], *map(str, arguments)], {**os.environ, **environment}
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == code, done.stderr
        # Whether a run is slow enough for a line of progress depends on the machine.
        return done.stdout + re.sub("^note: after .*\n", "", done.stderr, flags=re.MULTILINE)

    return run


@pytest.fixture
def git(tmp_path):
    """Runs git in the scratch folder, which it makes a repository."""

    def run(*arguments):
        command = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *arguments]
        return subprocess.check_output(
            command, cwd=tmp_path, env={**os.environ, "GIT_CONFIG_GLOBAL": os.devnull}
        )

    run("init", "-q", "-b", "main")
    return run


@pytest.fixture
def checks_of(gemcheck, tmp_path):
    def run(*flags, model=EXAMPLES / "central-carbon.xml", **environment):
        gemcheck("run", model, "--filename", "result.json", *flags, **environment)
        return json.loads((tmp_path / "result.json").read_text())["tests"]

    return run

import os
import pty
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ACTIONLINT = Path(sys.executable).parent / "actionlint"


def test_our_workflows_pass_actionlint():
    subprocess.run([ACTIONLINT, *(ROOT / ".github" / "workflows").glob("*.yml")], cwd=ROOT, check=True)


def test_new_asks_on_a_terminal_and_its_workflow_passes_actionlint(tmp_path):
    ours, theirs = pty.openpty()
    os.write(ours, f"gem\n{ROOT}/examples/central-carbon.xml\na-lab\n".encode())
    subprocess.run([os.environ["GEMCHECK"], "new"], cwd=tmp_path, stdin=theirs, stderr=theirs, check=True)
    assert "github_username = a-lab" in (tmp_path / "gem" / "memote.ini").read_text()
    subprocess.run([ACTIONLINT], cwd=tmp_path / "gem", check=True)

    # As a local action, action.yml and the inputs that the manual names are checked too.
    (tmp_path / "gem" / "action.yml").write_text((ROOT / "action.yml").read_text())
    workflow = tmp_path / "gem" / ".github" / "workflows" / "gemcheck.yml"
    local = "./\n        with: {model: m.xml, location: r, fail-under: 1, fail-on: x, working-directory: .}"
    workflow.write_text(workflow.read_text().replace("a-lab/gemcheck@main", local))
    subprocess.run([ACTIONLINT], cwd=tmp_path / "gem", check=True)


def test_snakemake_survives_a_killed_job(gemcheck, example, tmp_path):
    (tmp_path / "my models").mkdir()
    for number in range(6):
        (tmp_path / "my models" / f"{number}.xml").write_text(example.replace('"-10"', f'"-{number}"'))
    # The first try of the second shard is killed as soon as it has one result.
    program = tmp_path / "program"
    program.write_text("""#!/bin/sh
case "$*" in *2/3) [ -e killed ] || {
  "$GEMCHECK" "$@" &
  until [ -e out/members/1.xml.json.gz ]; do :; done
  touch killed; kill -9 $! $$
} ;; esac
exec "$GEMCHECK" "$@"
""")
    program.chmod(0o755)
    settings = ["models=my models", "out=out", "shards=3", f"gemcheck={program}"]
    snakemake = [sys.executable, "-m", "snakemake", "-s", ROOT / "workflow" / "Snakefile", "--cores", "2"]
    subprocess.run([*snakemake, "--config", *settings], cwd=tmp_path, check=True)
    gemcheck("batch", "my models", "--out", "single", "--threads", "1")
    assert (tmp_path / "killed").exists() and (tmp_path / "out" / "index.html").exists()
    assert (tmp_path / "out" / "summary.tsv").read_text() == (tmp_path / "single" / "summary.tsv").read_text()


def test_the_action_takes_the_program_from_a_release(tmp_path):
    release = tmp_path / "lab" / "gemcheck" / "releases" / "download" / "v1.0.0"
    release.mkdir(parents=True)
    (tmp_path / "gemcheck").write_text("#!/bin/sh\necho released\n")
    (tmp_path / "gemcheck").chmod(0o755)
    subprocess.run(
        ["tar", "-czf", release / "gemcheck-Linux-X64.tar.gz", "gemcheck"], cwd=tmp_path, check=True
    )
    runner = {"RUNNER_TEMP": str(tmp_path), "RUNNER_OS": "Linux", "RUNNER_ARCH": "X64"}
    github = {"GITHUB_SERVER_URL": tmp_path.as_uri(), "GITHUB_PATH": str(tmp_path / "path")}
    action = {"ACTION_REPOSITORY": "lab/gemcheck", "ACTION_REF": "v1.0.0"}
    subprocess.run(
        [ROOT / "action" / "install"], env={**os.environ, **runner, **github, **action}, check=True
    )
    assert (
        subprocess.check_output([Path((tmp_path / "path").read_text().strip(), "gemcheck")]) == b"released\n"
    )

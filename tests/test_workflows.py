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

"""The Python package, on the program that was built."""

import os
from pathlib import Path

import cobra
import pytest


@pytest.fixture
def package(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[1] / "python")
    monkeypatch.setenv("PATH", str(Path(os.environ["GEMCHECK"]).parent), prepend=os.pathsep)
    import gemcheck

    return gemcheck


def test_takes_a_path_or_a_cobrapy_model(package, examples, tmp_path):
    path = examples / "central-carbon.xml"
    model = cobra.io.read_sbml_model(path)
    before = package.test_model(path)
    assert package.test_model(model).score == pytest.approx(before.score)
    model.remove_reactions(["NADTRHD"])
    after = package.test_model(model, skip="test_matrix")
    assert after["tests"]["test_stoichiometric_consistency"]["result"] == "passed"
    assert after["tests"]["test_matrix_rank"]["result"] == "skipped"
    assert "NADTRHD" in package.diff_report(before, after)
    assert package.snapshot_report(before).startswith("<!doctype html>")
    assert before._repr_html_().count("<") == 2
    assert not list(tmp_path.iterdir())


def test_errors_are_the_programs_own(package, examples):
    with pytest.raises(package.GemcheckError, match="no such file"):
        package.test_model("--help")
    model = cobra.io.read_sbml_model(examples / "central-carbon.xml")
    model.add_cons_vars(model.problem.Constraint(model.reactions.PGI.flux_expression, ub=1))
    with pytest.raises(ValueError, match="constraints"):
        package.test_model(model)

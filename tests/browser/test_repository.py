import gzip
import json
import subprocess

import pytest
from playwright.sync_api import expect

HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def broken(example):
    return example.replace('species="M_f6p_c" stoichiometry="1"', 'species="M_f6p_c" stoichiometry="2"', 1)


@pytest.fixture
def git(tmp_path):
    def run(*arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        done = subprocess.run(["git", *identity, *arguments], cwd=tmp_path, check=True, capture_output=True)
        return done.stdout.decode().strip()

    run("init", "-b", "main")
    (tmp_path / "memote.ini").write_text("[memote]\nmodel = model.xml\nlocation = results\n")
    return run


@pytest.fixture
def history(git, gemcheck, tmp_path, tmp_path_factory, example, broken):
    def commit(message, model):
        (tmp_path / "model.xml").write_text(model)
        git("add", "model.xml", "memote.ini")
        git("commit", "-m", message)
        return git("rev-parse", "HEAD")

    charged = broken.replace('fbc:chemicalFormula="C2HO3" fbc:charge="-1"', 'fbc:chemicalFormula="C2HO3"')
    first = commit("Add the model", example)
    git("tag", "v1.0")
    git("checkout", "-b", "side")
    commit(f"Edit PGI\n\n{HOSTILE}", broken)
    commit("Lose a charge", charged)
    git("checkout", "main")
    git("merge", "--no-ff", "side", "-m", "Merge side")
    commit("Cut it short", example[:500])
    commit("Mend PGI", charged.replace('species="M_f6p_c" stoichiometry="2"', 'species="M_f6p_c"'))
    # On disk, so that one result can be made to look like memote's.
    folder = tmp_path_factory.mktemp("stored")
    location = ["--location", str(folder)]
    gemcheck("history", *location)
    stored = folder / f"{first}.json.gz"
    tests = json.loads(gzip.decompress(stored.read_bytes()))["tests"]
    stored.write_text(json.dumps({"meta": {"packages": {"memote": "0.17.0"}}, "tests": tests}))
    gemcheck("report", "history", *location)
    return tmp_path / "index.html"


def test_history_says_what_a_commit_broke_and_mended(visit, history):
    page = visit(history)
    expect(page.locator("#commit")).to_contain_text("Mend PGI")
    expect(page.locator("#mended li", has_text="Mass balance")).to_contain_text("PGI")
    page.locator("#commits").get_by_text("Edit PGI").click()
    expect(page.locator("#broke li", has_text="Mass balance")).to_contain_text("PGI")
    expect(page.locator("#commit .message")).to_have_text(HOSTILE)
    expect(page.locator("#commit")).to_contain_text("the commit before by memote 0.17.0")
    page.reload()
    expect(page.locator("#commit .subject")).to_have_text("Edit PGI")


def test_history_traces_a_failure_into_a_merged_branch(visit, history):
    page = visit(history)
    expect(page.locator("#checks tr", has_text="Metabolite charges")).to_contain_text("Lose a charge")
    expect(page.locator("#checks tr", has_text="Dead-end")).to_contain_text("Add the model")


def test_the_chart_has_marks_and_follows_its_controls(visit, history):
    page = visit(history)
    for mark in [".tag-name", ".tool", ".unreadable"]:
        expect(page.locator(f"#chart {mark}")).to_have_count(1)
    page.locator("#chart").press("ArrowLeft")
    expect(page.locator("#commit")).to_contain_text("could not be checked")
    page.locator("#chart").click(position={"x": 60, "y": 100})
    expect(page.locator("#commit")).to_contain_text("Add the model")
    page.get_by_label("Branch").select_option("side")
    expect(page.locator("#commits li")).to_have_count(3)
    page.locator("#series").select_option(label="Mass balance")
    heights = page.locator("#chart .dot").evaluate_all("dots => dots.map((dot) => dot.cy.baseVal.value)")
    assert heights[0] > heights[1] == heights[2]
    page.get_by_label("By date").check()
    expect(page.locator("#chart")).to_contain_text("-")


def test_diff_shows_scores_edits_and_findings(visit, gemcheck, tmp_path, example, broken):
    (tmp_path / "a.xml").write_text(example)
    (tmp_path / "<b>.xml").write_text(broken.replace("chebi/15361", "chebi/CHEBI:15361"))
    gemcheck("diff", "a.xml", "<b>.xml")
    page = visit(tmp_path / "index.html", "#test_reaction_mass_balance-1")
    expect(page.locator("#scores thead")).to_contain_text("<b>.xml")
    expect(page.locator("#scores tr", has_text="Consistency").locator(".delta.down")).to_be_visible()
    expect(page.locator("ins")).to_have_text("g6p_c <=> 2 f6p_c")
    expect(page.locator("#test_reaction_mass_balance-1 tbody")).to_contain_text("g6p_c ⇌ 2 f6p_c")
    expect(page.locator("#test_metabolite_annotation_wrong_ids-1")).to_contain_text("1 resolved")


def test_both_fit_a_phone(visit, history, gemcheck, tmp_path):
    gemcheck("diff", "v1.0", "side", "main", "--filename", "diff.html")
    for report in [history, tmp_path / "diff.html"]:
        page = visit(report, viewport={"width": 360, "height": 700})
        page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360

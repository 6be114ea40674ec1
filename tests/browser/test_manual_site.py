import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    subprocess.run([ROOT / "scripts" / "build-docs", folder], check=True)
    return folder


@pytest.mark.parametrize(
    ("words", "title", "address"),
    [
        ("fail-under", "Gates", "ci.html"),
        ("test_find_deadends", "Checks", "checks.html"),
        ("methylglyoxal", "Tutorial", "tutorial.html"),
    ],
)
def test_search_leads_to_the_page_offline(browser, site, words, title, address):
    problems = []
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on("requestfailed", lambda request: problems.append(request.url))
        page.goto((site / "index.html").as_uri())
        page.get_by_title("Search").click()
        page.get_by_role("searchbox").press_sequentially(words)
        page.locator("#mdbook-searchresults a", has_text=title).first.click()
        page.wait_for_url(f"**/{address}?highlight=*")
        expect(page.locator("main mark").first).to_be_visible()
    # Leaving a page cancels what it is still loading, such as its icon. Those files are not missing.
    present = {file.as_uri() for file in site.rglob("*")}
    assert not [problem for problem in problems if problem not in present]

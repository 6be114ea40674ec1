import gzip
import json


def test_ten_thousand_models_sort_and_page(gemcheck, example, tmp_path, visit):
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "a.xml").write_text(example)
    gemcheck("batch", "models", "--out", "out")
    members = tmp_path / "out" / "members"
    member = json.loads(gzip.decompress((members / "a.xml.json.gz").read_bytes()))
    names = [f"m{number}" for number in range(9999)] + ["<img src=x onerror=alert(1)>"]
    for name in names:
        score = 0.1 if name.startswith("<") else 0.6
        (members / f"{name}.json.gz").write_text(json.dumps({**member, "name": name, "score": score}))
    (tmp_path / "out" / "collection.json").write_text(json.dumps({"format_version": 1, "members": names}))
    gemcheck("report", "collection", "out")

    page = visit(tmp_path / "index.html")
    first = page.locator("#heat tbody th").first
    assert page.locator("#outliers td").first.inner_text() == first.inner_text() == names[-1]
    page.get_by_role("button", name="Score", exact=True).click()
    assert first.inner_text() == "m0"
    page.click("#next")
    assert page.inner_text("#range") == "101 to 200 of 10,000"
    page.fill("#search", "m9998")
    assert page.locator("#heat tbody tr").count() == 1

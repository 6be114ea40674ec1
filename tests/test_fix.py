"""What `gemcheck fix` writes, as libSBML and cobrapy see it."""

import gzip
import json
import re

import cobra
import libsbml
import pytest

FLUX_CHECKS = re.compile("blocked|production|cycles|consistency$|open_bounds|unbounded|unconserved")


def errors(path):
    document = libsbml.readSBMLFromFile(str(path))
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_MODELING_PRACTICE, False)
    document.checkConsistency()
    return sum(not document.getError(index).isWarning() for index in range(document.getNumErrors()))


def network(path):
    model = cobra.io.read_sbml_model(str(path))
    return {r.id: (r.bounds, {m.id: c for m, c in r.metabolites.items()}) for r in model.reactions}


def assert_mends_safely(text, gemcheck, checks_of, tmp_path):
    before, after = tmp_path / "before.xml", tmp_path / "after.xml"
    before.write_bytes(text)
    gemcheck("fix", before, "--output", after)
    assert after.read_bytes() != text
    assert errors(after) <= errors(before)
    assert network(after) == network(before)
    old, new = (
        {
            id: json.dumps(check["data"])
            for id, check in checks_of(model=path).items()
            if FLUX_CHECKS.search(id)
        }
        for path in (before, after)
    )
    assert old == new
    assert "nothing to fix" in gemcheck("fix", after)

    gemcheck("fix", before, "--unsafe", "--output", after)
    assert errors(after) <= errors(before)
    assert network(after).keys() == network(before).keys()
    assert "nothing to fix" in gemcheck("fix", after, "--unsafe")


def test_the_example_without_its_terms(example, gemcheck, checks_of, tmp_path):
    assert_mends_safely(re.sub(r' sboTerm="[^"]*"', "", example).encode(), gemcheck, checks_of, tmp_path)


@pytest.mark.parametrize("name", ["e_coli_core", "draft_carveme"])
def test_real_models(name, corpus, gemcheck, checks_of, tmp_path):
    text = gzip.decompress((corpus / "models" / f"{name}.xml.gz").read_bytes())
    assert_mends_safely(text, gemcheck, checks_of, tmp_path)

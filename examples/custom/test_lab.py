import pytest
from memote.utils import annotate, get_ids, truncate, wrapper


@annotate(title="Reactions have names", format_type="count")
def test_reaction_names(read_only_model):
    """Every reaction has a name that differs from its id."""
    result = test_reaction_names.annotation
    unnamed = get_ids(each for each in read_only_model.reactions if each.name in ("", each.id))
    result["data"] = unnamed
    result["metric"] = len(unnamed) / len(read_only_model.reactions)
    result["message"] = wrapper.fill(f"{len(unnamed)} reactions lack a name: {truncate(unnamed)}")
    assert not unnamed, result["message"]


@pytest.mark.parametrize("gene", ["gltA", "mgsA"])
def test_gene_is_essential(model, gene):
    """The model cannot grow without the gene."""
    model.genes.get_by_id(gene).knock_out()
    assert model.slim_optimize(error_value=0) < 1e-6, f"The model grows without {gene}."

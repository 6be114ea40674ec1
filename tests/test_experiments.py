import json
import shutil

import cobra
import jsonschema
import pandas
import pytest
import xlwt
from ruamel.yaml import YAML

GROWTH, ESSENTIALITY = "test_growth_from_data_qualitative", "test_gene_essentiality_from_data_qualitative"
ONLY = ["--exclusive", "test_growth", "--exclusive", "test_essentiality"]


@pytest.mark.parametrize("extension", ["xlsx", "ods", "xls"])
def test_a_spreadsheet_gives_what_its_csv_gives(checks_of, examples, tmp_path, extension):
    data = shutil.copytree(examples / "custom" / "data", tmp_path / "data")
    clean = checks_of("--experimental", data / "experiments.yml", *ONLY)[GROWTH]["data"]
    table = pandas.read_csv(data / "growth" / "carbon.csv").fillna("")
    table["growth"] = table["growth"] == "yes"
    (data / "growth" / "carbon.csv").unlink()
    path = data / "growth" / f"carbon.{extension}"
    if extension == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Plates")
        for row, cells in enumerate([["A title"], list(table.columns), *table.values.tolist()]):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
        book.save(path)
    else:
        table.to_excel(path, index=False, startrow=2, startcol=1)
    assert checks_of("--experimental", data / "experiments.yml", *ONLY)[GROWTH]["data"] == clean


def test_the_example_rules_fit_the_published_schema(examples):
    schema = json.loads((examples.parent / "docs" / "rules.schema.json").read_text())
    jsonschema.validate(YAML(typ="safe").load(examples / "custom" / "lab_rules.yml"), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"rules": [{"id": "a", "select": "reactions"}]}, schema)


def test_a_yeast_s_experiments_agree_with_cobrapy(checks_of, corpus):
    folder, path = corpus / "experiments" / "iRhtoC", corpus / "models" / "iRhtoC.xml.gz"
    checks = checks_of("--experimental", folder / "experiments.yml", *ONLY, model=path)
    model = cobra.io.read_sbml_model(path)
    threshold = model.slim_optimize() / 10

    def table(name):
        return pandas.read_csv(folder / f"{name}.csv", sep="\t").dropna(how="all")

    def grows_after(change):
        with model:
            change()
            return model.slim_optimize(error_value=0) >= threshold

    def positives(check, name):
        return {*checks[check]["data"][name]["TP"], *checks[check]["data"][name]["FP"]}

    for name, medium in [("growth_viability_carbon", "m9"), ("growth_viability_nitrogen", "m9_glc_no_nh4")]:
        model.medium = dict(table(f"media/{medium}")[["exchange", "uptake"]].values)
        expected = {
            number
            for number, row in table(f"growth/{name}").iterrows()
            if grows_after(
                lambda row=row: setattr(model.reactions.get_by_id(row.exchange), "lower_bound", -row.uptake)
            )
        }
        assert positives(GROWTH, name) == expected

    model.medium = dict(table("media/ypd_glc")[["exchange", "uptake"]].values)
    genes = [gene for gene in table("essentiality/knockout").gene if gene in model.genes]
    essential = {gene for gene in genes if not grows_after(model.genes.get_by_id(gene).knock_out)}
    assert positives(ESSENTIALITY, "knockouts") == essential

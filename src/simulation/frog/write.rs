//! Writes a FROG archive.

use std::io::{self, Cursor, Write};

use md5::{Digest, Md5};
use serde_json::{Map, Value, json};

use super::{Figures, PARTS, Part, compute};
use crate::model::Model;
use crate::text;

const FOLDER: &str = "FROG/gemcheck";
const SPECIFICATIONS: &str = "http://identifiers.org/combine.specifications";

/// `sbml` is the text that `model` was read from, and `name` what to call it in the archive.
pub fn archive(model: &Model, sbml: &[u8], name: &str) -> io::Result<Vec<u8>> {
    let (figures, location) = (compute(model, 1.0).map_err(io::Error::other)?, format!("./{name}"));
    let metadata = |id: &str| {
        let tool = |name: &str, version: &str| json!({ "name": name, "version": version, "url": null });
        let gemcheck = tool("gemcheck", env!("CARGO_PKG_VERSION"));
        json!({
            "model_location": location,
            "model_md5": text::hex(&Md5::digest(sbml)),
            "frog_id": id,
            "frog_software": gemcheck,
            "curators": [],
            "software": gemcheck,
            "solver": tool("gemcheck's simplex, with HiGHS", &(crate::lp::SolverOptions::default().backend.identity)().1),
            "environment": std::env::consts::OS,
        })
    };
    let mut files = vec![(name.to_owned(), "sbml".to_owned(), sbml.to_vec())];
    let mut add = |file: &str, format: &str, content: Vec<u8>| {
        files.push((format!("{FOLDER}/{file}"), format!("frog-{format}-version-1"), content))
    };
    let mut whole = json!({ "metadata": metadata("gemcheck") });
    for (part, values) in PARTS.iter().zip(&figures) {
        let row = |(id, values): &(String, Vec<f64>)| row(part, &location, &figures, id, values);
        let header = row(&(String::new(), vec![0.0; 2])).into_iter().map(|cell| cell.0.to_owned()).collect();
        let cells = values.iter().map(|it| row(it).into_iter().map(|cell| cell.1.text()).collect());
        add(part.file, part.format, text::tsv(std::iter::once(header).chain(cells))?.into());
        let objects = values
            .iter()
            .map(|it| Map::from_iter(row(it).into_iter().map(|cell| (cell.0.to_owned(), cell.1.json()))));
        whole[part.keys[0]] = json!({ part.keys[1]: Value::from_iter(objects) });
    }
    add("frog.json", "json", serde_json::to_vec_pretty(&whole)?);
    add("metadata.json", "metadata", serde_json::to_vec_pretty(&metadata("gemcheck_tsv"))?);
    pack(&files)
}

enum Cell {
    Text(String),
    Number(f64),
}

impl Cell {
    fn text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Number(number) => format!("{number:?}"),
        }
    }

    fn json(self) -> Value {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(number) => number.into(),
        }
    }
}

fn row(
    part: &Part,
    location: &str,
    figures: &Figures,
    id: &str,
    values: &[f64],
) -> Vec<(&'static str, Cell)> {
    let (objective, optimum) = figures[0].first().map_or(("", f64::NAN), |it| (&it.0, it.1[0]));
    let (text, is_fva) = (|text: &str| Cell::Text(text.to_owned()), part.format == "fva");
    let mut cells = vec![("model", text(location)), ("objective", text(objective))];
    cells.extend((part.id_column != "objective").then(|| (part.id_column, text(id))));
    // fbc_curation puts the objective's value here, and compares it.
    cells.extend(is_fva.then_some(("flux", Cell::Number(optimum))));
    cells.push((
        "status",
        text(if values.iter().any(|value| value.is_nan()) { "infeasible" } else { "optimal" }),
    ));
    cells
        .extend(part.value_columns.iter().zip(values).map(|(&column, &value)| (column, Cell::Number(value))));
    cells.extend(is_fva.then_some(("fraction_optimum", Cell::Number(1.0))));
    cells
}

/// Zips files, given as path, format and content, with a manifest. The SBML file is the master file.
fn pack(files: &[(String, String, Vec<u8>)]) -> io::Result<Vec<u8>> {
    let content = |location: &str, format: &str| {
        let location = quick_xml::escape::escape(location);
        format!(
            "  <content location=\"{location}\" format=\"{SPECIFICATIONS}/{format}\" master=\"{}\"/>\n",
            format == "sbml"
        )
    };
    let mut manifest = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<omexManifest \
         xmlns=\"{SPECIFICATIONS}/omex-manifest\">\n"
    );
    manifest.extend([content(".", "omex"), content("./manifest.xml", "omex-manifest")]);
    manifest.extend(files.iter().map(|file| content(&format!("./{}", file.0), &file.1)));
    manifest += "</omexManifest>\n";
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("manifest.xml", manifest.as_bytes())]
        .into_iter()
        .chain(files.iter().map(|file| (file.0.as_str(), &file.2[..])))
    {
        zip.start_file(name, zip::write::SimpleFileOptions::default())?;
        zip.write_all(content)?;
    }
    Ok(zip.finish()?.into_inner())
}

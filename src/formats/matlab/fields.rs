//! A model from the fields of a COBRA Toolbox or RAVEN struct.

use super::arrays::{Array, Numbers};
use crate::formats::Fault;
use crate::formats::builder::{Builder, Chemistry, Conversion, Described, unsupported};
use crate::model::{Annotations, DEFAULT_BOUND, Formula, MetaboliteIndex, Model};

/// A field's name, in lower case and without `met`, `rxn` or `gene`; and its database.
type Databases = &'static [(&'static str, &'static str)];

const SHARED: Databases = &[("sboterms", "sbo"), ("biocycid", "biocyc"), ("reactomeid", "reactome")];
const METABOLITE: Databases = &[
    ("biggid", "bigg.metabolite"),
    ("casnumber", "cas"),
    ("chebiid", "chebi"),
    ("envipathid", "envipath"),
    ("hmdbid", "hmdb"),
    ("inchikey", "inchikey"),
    ("inchistring", "inchi"),
    ("inchis", "inchi"),
    ("keggdrugid", "kegg.drug"),
    ("keggglycanid", "kegg.glycan"),
    ("keggid", "kegg.compound"),
    ("lipidmapsid", "lipidmaps"),
    ("metanetxid", "metanetx.chemical"),
    ("pubchemid", "pubchem.compound"),
    ("pubchemsubstance", "pubchem.substance"),
    ("sabiorkid", "sabiork.compound"),
    ("seedid", "seed.compound"),
    ("slmid", "slm"),
    ("unipathway", "unipathway.compound"),
];
const REACTION: Databases = &[
    ("biggid", "bigg.reaction"),
    ("brendaid", "brenda"),
    ("ecnumbers", "ec-code"),
    ("eccodes", "ec-code"),
    ("keggid", "kegg.reaction"),
    ("keggpathways", "kegg.pathway"),
    ("metanetxid", "metanetx.reaction"),
    ("rheaid", "rhea"),
    ("sabiorkid", "sabiork.reaction"),
    ("seedid", "seed.reaction"),
];
const GENE: Databases = &[
    ("asapid", "asap"),
    ("ccdsid", "ccds"),
    ("ecogeneid", "ecogene"),
    ("entrezid", "ncbigene"),
    ("hprdid", "hprd"),
    ("keggid", "kegg.genes"),
    ("ncbiproteinid", "ncbiprotein"),
    ("refseqid", "refseq"),
    ("uniprotid", "uniprot"),
];

impl Array {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.rows * numbers.columns,
            Self::Text(rows) => rows.len(),
            Self::Cells(cells) => cells.len(),
            Self::Struct(_) | Self::Opaque => 0,
        }
    }

    /// All the text in it, at any depth.
    fn texts(&self) -> Vec<&str> {
        match self {
            Self::Text(rows) => rows.iter().map(|row| row.trim()).filter(|row| !row.is_empty()).collect(),
            Self::Cells(cells) => cells.iter().flat_map(Self::texts).collect(),
            _ => Vec::new(),
        }
    }

    fn texts_at(&self, place: usize) -> Vec<&str> {
        match self {
            Self::Cells(cells) => cells.get(place).map(Self::texts).unwrap_or_default(),
            Self::Text(rows) => {
                rows.get(place).map(|row| row.trim()).into_iter().filter(|row| !row.is_empty()).collect()
            }
            _ => Vec::new(),
        }
    }

    fn number_at(&self, place: usize) -> Option<f64> {
        match self {
            Self::Numbers(Numbers { nonzero, .. }) if place < self.len() => Some(
                nonzero.binary_search_by_key(&place, |entry| entry.0).map_or(0.0, |found| nonzero[found].1),
            ),
            Self::Cells(cells) => cells.get(place)?.number_at(0),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
struct Fields<'a>(&'a Array);

impl<'a> Fields<'a> {
    fn len(self, field: &str) -> usize {
        self.0.field(field).map_or(0, Array::len)
    }

    fn text(self, field: &str, place: usize) -> Option<&'a str> {
        self.0.field(field)?.texts_at(place).first().copied()
    }

    fn number(self, field: &str, place: usize) -> Option<f64> {
        self.0.field(field)?.number_at(place)
    }

    fn has_nonzero(self, field: &str) -> bool {
        matches!(self.0.field(field), Some(Array::Numbers(numbers)) if !numbers.nonzero.is_empty())
    }

    /// The metabolites, reactions or genes, whose fields start with `prefix`.
    fn described(self, prefix: &str, databases: Databases) -> Result<Vec<Described>, Fault> {
        let Array::Struct(fields) = self.0 else { return Ok(Vec::new()) };
        let database_of = |field: &str| {
            let key = field
                .strip_prefix(prefix)
                .or(["inchis", "eccodes"].contains(&field).then_some(field))?
                .to_lowercase();
            // The COBRA Toolbox keeps any other database in a field such as `metiskegg__46__drugID`.
            let spelled_out = key
                .strip_prefix("isencodedby")
                .or(key.strip_prefix("is"))
                .and_then(|rest| rest.strip_suffix("id"));
            let known =
                databases.iter().chain(SHARED).find(|known| known.0 == key).map(|known| known.1.to_owned());
            known.or(spelled_out.map(|name| name.replace("__46__", ".").replace("__45__", "-")))
        };
        let annotated: Vec<_> =
            fields.iter().filter_map(|(field, values)| Some((database_of(field)?, values))).collect();
        let [ids, names, short_names, miriams] =
            ["s", "Names", "ShortNames", "Miriams"].map(|end| format!("{prefix}{end}"));
        let describe = |place| {
            let id = self
                .text(&ids, place)
                .ok_or_else(|| Fault::whole(format!("{ids}{{{}}} is not an id", place + 1)))?;
            let mut annotations = Annotations::default();
            for (database, values) in &annotated {
                values
                    .texts_at(place)
                    .into_iter()
                    .for_each(|listed| annotations.add_listed(database, listed));
            }
            if let Some(Array::Cells(cells)) = self.0.field(&miriams) {
                let pairs = cells.get(place).map(Fields).into_iter().flat_map(|cell| {
                    (0..cell.len("name").min(cell.0.field("name").map_or(0, |names| names.texts().len())))
                        .filter_map(move |each| cell.text("name", each).zip(cell.text("value", each)))
                });
                pairs.for_each(|(database, id)| annotations.add_named(database, id));
            }
            let name = self.text(&names, place).or(self.text(&short_names, place)).unwrap_or_default();
            Ok(Described { id: id.to_owned(), name: name.to_owned(), annotations, line: None })
        };
        (0..self.len(&ids)).map(describe).collect()
    }
}

pub fn assemble(variable: &str, model: &Array) -> Result<Model, Fault> {
    let (fields, mut builder) = (Fields(model), Builder::default());
    let matrix = matrix(fields)?;
    refuse_constraints(fields, &mut builder);
    let first_of = |names: &[&str]| names.iter().find_map(|name| fields.text(name, 0));
    builder.model.id = first_of(&["id", "modelID"]).unwrap_or(variable).to_owned();
    builder.model.name = first_of(&["name", "modelName", "description"]).unwrap_or_default().to_owned();
    let metabolites = add_metabolites(fields, &mut builder)?;
    for gene in fields.described("gene", GENE)? {
        builder.add_gene(gene);
    }
    let mut entries = matrix.nonzero.iter().peekable();
    for (place, about) in fields.described("rxn", REACTION)?.into_iter().enumerate() {
        let column = std::iter::from_fn(|| entries.next_if(|entry| entry.0 / matrix.rows == place));
        let terms = column.map(|entry| (metabolites[entry.0 % matrix.rows], entry.1)).collect();
        let least = if fields.number("rev", place) == Some(0.0) { 0.0 } else { -DEFAULT_BOUND };
        let bounds = (
            fields.number("lb", place).unwrap_or(least),
            fields.number("ub", place).unwrap_or(DEFAULT_BOUND),
        );
        let rule = match (fields.text("grRules", place), fields.text("rules", place)) {
            (Some(text), _) => builder.rule_from_text(text, &about, str::to_owned),
            (None, Some(text)) => builder.rule_from_text(&with_bare_numbers(text), &about, |word| {
                let gene = word
                    .parse::<usize>()
                    .ok()
                    .and_then(|number| fields.text("genes", number.checked_sub(1)?));
                gene.unwrap_or(word).to_owned()
            }),
            (None, None) => None,
        };
        let subsystems = model.field("subSystems").map(|all| all.texts_at(place)).unwrap_or_default();
        let subsystems = subsystems.into_iter().map(str::to_owned).collect();
        let reaction = builder.add_reaction(about, Conversion { terms, bounds, rule, subsystems });
        builder.add_to_objective(reaction, fields.number("c", place).unwrap_or(0.0), None);
    }
    builder.model.objective.minimise = fields
        .text("osenseStr", 0)
        .map_or(fields.number("osense", 0) == Some(1.0), |sense| sense.eq_ignore_ascii_case("min"));
    let is_free = |place: &usize| fields.number("unconstrained", *place).is_some_and(|flag| flag != 0.0);
    builder.add_exchanges(&Vec::from_iter(
        (0..metabolites.len()).filter(is_free).map(|place| metabolites[place]),
    ));
    builder.finish()
}

/// S, once it and the lists that run beside it are known to fit.
fn matrix(fields: Fields<'_>) -> Result<&Numbers, Fault> {
    if ["mets", "rxns", "genes", "grRules"]
        .iter()
        .any(|name| matches!(fields.0.field(name), Some(Array::Opaque)))
    {
        return Err(Fault::whole(
            "its ids are string arrays, which only MATLAB can read; convert them with cellstr",
        ));
    }
    let (rows, columns) = (fields.len("mets"), fields.len("rxns"));
    let lists = ["lb", "ub", "c", "grRules", "rules"].map(|name| (name, columns));
    let mut lists =
        lists.into_iter().chain(["metFormulas", "metCharges", "metComps"].map(|name| (name, rows)));
    if let Some((name, length)) = lists.find(|&(name, length)| ![0, length].contains(&fields.len(name))) {
        return Err(Fault::whole(format!("the field {name} has {} entries, not {length}", fields.len(name))));
    }
    match fields.0.field("S") {
        Some(Array::Numbers(matrix)) if (matrix.rows, matrix.columns) == (rows, columns) => Ok(matrix),
        _ => Err(Fault::whole(format!("S is not a matrix of {rows} mets by {columns} rxns"))),
    }
}

fn refuse_constraints(fields: Fields, builder: &mut Builder) {
    let senses = fields.0.field("csense").map(Array::texts).unwrap_or_default();
    let found = [
        (fields.has_nonzero("b"), "a balance that is not zero (the field b)"),
        (senses.concat().contains(['L', 'G']), "a balance that is an inequality (the field csense)"),
        (fields.has_nonzero("C"), "a coupling constraint (the field C)"),
        (fields.has_nonzero("E"), "an extra variable (the field E)"),
    ];
    found.iter().filter(|it| it.0).for_each(|it| builder.refuse(Fault::whole(unsupported(it.1))));
}

fn add_metabolites(fields: Fields, builder: &mut Builder) -> Result<Vec<MetaboliteIndex>, Fault> {
    let named = |place| {
        Some((
            fields.text("comps", place)?.to_owned(),
            fields.text("compNames", place).unwrap_or_default().to_owned(),
        ))
    };
    let declared = fields.0.field("comps").map_or(0, |all| all.texts().len());
    builder.compartment_names = (declared > 0).then(|| (0..declared).filter_map(named).collect());
    let add = |(place, about): (usize, Described)| {
        let stated = fields
            .number("metComps", place)
            .and_then(|number| fields.text("comps", (number as usize).checked_sub(1)?));
        let in_brackets = about.id.strip_suffix(']').and_then(|id| id.rsplit_once('['));
        let chemistry = Chemistry {
            compartment: stated
                .or(in_brackets.or(about.id.rsplit_once('_')).map(|parts| parts.1))
                .map(str::to_owned),
            formula: fields.text("metFormulas", place).and_then(Formula::new),
            // NaN is how these structs say "unknown".
            charge: fields
                .number("metCharges", place)
                .or(fields.number("metCharge", place))
                .filter(|charge| !charge.is_nan()),
        };
        builder.add_metabolite(about, chemistry)
    };
    Ok(fields.described("met", METABOLITE)?.into_iter().enumerate().map(add).collect())
}

/// `x(1)|x(2)` becomes `(1) | (2)`.
fn with_bare_numbers(rule: &str) -> String {
    rule.replace("x(", "(").replace("||", "|").replace("&&", "&").replace('|', " | ").replace('&', " & ")
}

use std::io::Read;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;

pub const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/central-carbon.xml");

/// An empty folder to run gemcheck in.
pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| with_slashes(&String::from_utf8_lossy(bytes));
        Self {
            code: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            // Whether a run is slow enough for a line of progress depends on the machine.
            err: text(&output.stderr)
                .split_inclusive('\n')
                .filter(|line| !line.starts_with("note: after "))
                .collect(),
        }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.code, 0, "{self:#?}");
        self
    }

    #[track_caller]
    pub fn fails(self, code: i32, cause: &str) -> Self {
        assert!(self.code == code && self.err.contains(cause), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            words(&self.out).contains(text) || words(&self.err).contains(text),
            "no {text:?} in\n{}\n{}",
            self.out,
            self.err
        );
        self
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        self.program(env!("CARGO_BIN_EXE_gemcheck"), arguments)
    }

    pub fn program(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.root()).args(arguments);
        for (name, _) in std::env::vars().filter(|(name, _)| {
            ["MEMOTE_", "GITHUB_", "GIT_", "CLICOLOR", "NO_COLOR"].iter().any(|start| name.starts_with(start))
        }) {
            command.env_remove(name);
        }
        command.env("GIT_CONFIG_GLOBAL", "/dev/null");
        command.env("GEMCHECK_CACHE", self.path(".cache"));
        command
    }

    /// A copy of gemcheck running in the background.
    pub fn spawn(&self, arguments: &[&str]) -> std::process::Child {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_gemcheck"));
        command.current_dir(self.root()).args(arguments).stdout(std::process::Stdio::null()).spawn().unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        let bytes = std::fs::read(self.path(name)).unwrap();
        if name.ends_with(".gz") { unzip_json(&bytes) } else { serde_json::from_slice(&bytes).unwrap() }
    }

    pub fn files(&self) -> Vec<String> {
        let mut names: Vec<_> = self
            .root()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}

/// Paths as the tests spell them, on Windows too.
pub fn with_slashes(text: &str) -> String {
    text.replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn unzip_json(bytes: &[u8]) -> Value {
    let mut text = String::new();
    flate2::read::GzDecoder::new(bytes).read_to_string(&mut text).unwrap();
    serde_json::from_str(&text).unwrap()
}

pub fn example() -> String {
    std::fs::read_to_string(EXAMPLE).unwrap()
}

/// The example with a fault that it lacks: PGI makes two fructose phosphates from one glucose phosphate.
pub fn broken_pgi() -> String {
    example().replacen(r#"species="M_f6p_c" stoichiometry="1""#, r#"species="M_f6p_c" stoichiometry="2""#, 1)
}

/// The example with another glucose uptake, which changes no finding.
pub fn with_uptake(rate: usize) -> String {
    example().replace(r#"value="-10""#, &format!(r#"value="-{}""#, 10.0 + rate as f64 / 100.0))
}

/// An SBML file in three parts: before its reactions, each reaction, and after them.
pub fn split_reactions(model: &str) -> (&str, Vec<&str>, &str) {
    let (start, end) =
        (model.find("<reaction ").unwrap(), model.rfind("</reaction>").unwrap() + "</reaction>".len());
    (&model[..start], model[start..end].split_inclusive("</reaction>").collect(), &model[end..])
}

pub fn without_reaction(model: &str, id: &str) -> String {
    let (head, mut reactions, tail) = split_reactions(model);
    reactions.retain(|reaction| !reaction.contains(&format!(r#" id="R_{id}""#)));
    format!("{head}{}{tail}", reactions.concat())
}

/// Adds a reaction without annotation, whose sides are lists of metabolites such as `atp_c h2o_c`.
pub fn with_reaction(model: &str, id: &str, sides: [&str; 2]) -> String {
    let reference = |id| format!(r#"<speciesReference species="M_{id}" stoichiometry="1" constant="true"/>"#);
    let [left, right] = sides.map(|side| String::from_iter(side.split(' ').map(reference)));
    let reaction = format!(
        r#"<reaction id="R_{id}" name="A trial" reversible="false" fast="false" fbc:lowerFluxBound="zero"
        fbc:upperFluxBound="plus_1000"><listOfReactants>{left}</listOfReactants>
        <listOfProducts>{right}</listOfProducts></reaction></listOfReactions>"#
    );
    model.replace("</listOfReactions>", &reaction)
}

/// The data that a report's script reads.
pub fn page_data(page: &str) -> Value {
    serde_json::from_str(page.split_once(r#"id="page-data">"#).unwrap().1.split_once("</script>").unwrap().0)
        .unwrap()
}

/// A result's text without what differs from run to run.
pub fn timeless(mut result: Value) -> String {
    result["meta"]["timestamp"].take();
    result["tests"].as_object_mut().unwrap().values_mut().for_each(|check| drop(check["duration"].take()));
    result.to_string()
}

pub fn corpus(path: &str) -> String {
    format!("{}/{path}", std::env::var("GEMCHECK_CORPUS").unwrap())
}

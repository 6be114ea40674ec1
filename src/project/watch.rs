//! Checks a model again whenever it changes, or a file that its checks depend on does.
//!
//! It looks at the files by name several times a second. Unlike the system's notices of changes, that works
//! on network drives, through links, and for editors that save by renaming.

use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use sha2::{Digest, Sha256};

use super::companions::Companions;
use super::{CheckOptions, Checker, ProjectError, Settings, Source, references};
use crate::analysis::Memory;
use crate::checks::{Registry, simulated};
use crate::lp::SolverError;
use crate::model::Model;
use crate::result::{Kind, RunResult};
use crate::runner::{Progress, RunOptions};

/// The least time between two looks at the files. They must also be still for this long before a check.
const PAUSE: Duration = Duration::from_millis(100);
/// A file can change twice within one tick of a file system's clock, and the coarsest tick is this long.
const CLOCK_TICK: Duration = Duration::from_secs(2);

pub struct Watcher {
    model: PathBuf,
    registry: Registry,
    options: CheckOptions,
    /// It is kept while the settings, rules and data stay the same, since finding Python tests is slow.
    checker: Option<Checker>,
    /// It outlives each checker, since a new rule changes no analysis.
    memory: Memory,
    /// The files as they were last checked.
    stamps: Stamps,
    contents: Contents,
    /// The checker's settings as they last could be read.
    settings: Settings,
}

/// A model that was checked, kept to answer questions about its elements.
pub struct Checked {
    pub result: RunResult,
    model: Model,
    options: RunOptions,
}

/// The model with its tables and exports; and the settings, rules and data.
type Stamps = [Vec<Stamp>; 2];
/// A hash of each of those two groups.
type Contents = [Vec<u8>; 2];

#[derive(Clone, PartialEq)]
struct Stamp {
    path: PathBuf,
    /// The size and the times of change; `None` while there is no such file.
    state: Option<String>,
    modified: Option<SystemTime>,
}

impl Watcher {
    /// Fails if the model is no file, or if the options or the settings are wrong from the start.
    pub fn new(
        model: &Path,
        registry: Registry,
        settings: &Settings,
        options: CheckOptions,
        progress: &dyn Progress,
    ) -> Result<Self, ProjectError> {
        if !model.is_file() {
            let cause = if model.exists() || model == Path::new("-") {
                "only a file can be watched"
            } else {
                "there is no such file"
            };
            return Err(ProjectError::cannot_run(format!("{}: {cause}", model.display())));
        }
        let mut watcher = Self {
            model: model.to_owned(),
            registry,
            options,
            checker: None,
            memory: Memory::default(),
            stamps: Stamps::default(),
            contents: Contents::default(),
            settings: settings.clone(),
        };
        watcher.stamps = watcher.look();
        watcher.contents = contents(&watcher.stamps);
        match Checker::new(watcher.registry.clone(), settings, &watcher.options, progress) {
            Ok(checker) => watcher.checker = Some(checker),
            Err(error) if error.is_usage() => return Err(error),
            // A mistake in a rule is shown on the page, and can be mended while it is watched.
            Err(_) => {}
        }
        Ok(watcher)
    }

    /// Checks the files as they are now.
    pub fn check(&mut self, progress: &dyn Progress) -> Result<Checked, ProjectError> {
        let checker = match &mut self.checker {
            Some(checker) => checker,
            None => {
                let settings = Settings::find(progress)?;
                self.checker.insert(Checker::new(self.registry.clone(), &settings, &self.options, progress)?)
            }
        };
        checker.options.memory = Some(self.memory.clone());
        let source = Source::file(&self.model);
        let subject = checker.load(&source)?;
        let result = checker.check_subject(&subject, &source, progress);
        Ok(Checked { result, model: subject.model, options: checker.options.clone() })
    }

    /// Returns when some file has other content than at the last check, and all have come to rest.
    pub fn wait_for_change(&mut self) {
        let mut seen = self.stamps.clone();
        let mut is_settled = false;
        loop {
            let start = Instant::now();
            self.settings = Settings::find(&()).unwrap_or_else(|_| self.settings.clone());
            let before = std::mem::replace(&mut seen, self.look());
            if before == seen && (seen != self.stamps || !is_settled) {
                is_settled = !seen.iter().flatten().any(Stamp::is_recent);
                self.stamps = seen.clone();
                let before = std::mem::replace(&mut self.contents, contents(&seen));
                if before[1] != self.contents[1] {
                    self.checker = None;
                }
                if before != self.contents {
                    return;
                }
            }
            // Large folders and files are looked at less often, so that watching takes little of a core.
            sleep(PAUSE.max(5 * start.elapsed()));
        }
    }

    fn look(&self) -> Stamps {
        let (extensions, settings) = (&self.options.extensions, &self.settings);
        let companions = Companions::new(extensions.annotations_from.clone(), settings);
        let companions = companions.in_work_tree(Some(&self.model)).unwrap_or_default();
        let own = Vec::from_iter(companions.into_iter().map(|it| it.path).chain([self.model.clone()]));
        let mut others = extensions.files(settings, Path::new("")).unwrap_or_default();
        others.extend(settings.files());
        [own, others].map(|paths| paths.into_iter().map(Stamp::of).collect())
    }
}

impl Stamp {
    fn of(path: PathBuf) -> Self {
        let metadata = path.metadata().ok();
        let state = metadata.as_ref().map(|it| format!("{} {:?}", it.len(), references::changed(it)));
        Self { state, modified: metadata.and_then(|it| it.modified().ok()), path }
    }

    fn is_recent(&self) -> bool {
        self.modified.and_then(|time| time.elapsed().ok()).is_some_and(|age| age < CLOCK_TICK)
    }
}

fn contents(stamps: &Stamps) -> Contents {
    stamps.each_ref().map(|files| {
        let mut hash = Sha256::new();
        for Stamp { path, .. } in files {
            hash.update(Sha256::digest(path.as_os_str().as_encoded_bytes()));
            hash.update(std::fs::read(path).map(Sha256::digest).unwrap_or_default());
        }
        hash.finalize().to_vec()
    })
}

impl Checked {
    /// What linear programs tell of one element.
    pub fn simulate(&self, kind: Kind, id: &str, is_blocked: bool) -> Result<Vec<String>, SolverError> {
        simulated(&self.options.facts(&self.model), kind, id, is_blocked)
    }
}

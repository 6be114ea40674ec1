//! Where a model or a stored result comes from: a file, a pipe, or git.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempPath;

use super::Failure;
use crate::formats::{Fault, ReadError, keep, read_model, read_model_from};
use crate::model::{Model, Origin};
use crate::repo::{Repo, Versions};
use crate::result::is_result;

pub enum Source {
    File(PathBuf),
    Bytes {
        name: String,
        content: Arc<[u8]>,
    },
    /// What a pipe held.
    Kept {
        name: String,
        copy: TempPath,
    },
}

impl Source {
    /// A file or pipe; `-` is standard input.
    pub fn at(path: &Path) -> Result<Self, ReadError> {
        if path == Path::new("-") {
            let name = "standard input".to_owned();
            return Ok(Self::Kept { copy: keep(io::stdin().lock(), &name)?, name });
        }
        if !path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
            return Ok(Self::File(path.to_owned()));
        }
        let name = path.display().to_string();
        let pipe = File::open(path).map_err(|error| Fault::from(error).in_file(&name))?;
        Ok(Self::Kept { copy: keep(pipe, &name)?, name })
    }

    /// A file, `REV:path`, or a revision of `model`.
    pub fn find(text: &str, model: Option<&Path>) -> Result<Self, Failure> {
        let as_file = Self::at(Path::new(text))?;
        let Some(repo) = (text != "-" && !Path::new(text).exists())
            .then(|| Repo::discover(Path::new(".")))
            .transpose()?
            .flatten()
        else {
            return Ok(as_file);
        };
        let (revision, path) = match (text.split_once(':'), model) {
            (Some(parts), _) => (parts.0, Some(parts.1)),
            (None, Some(_)) => (text, None),
            (None, None) => return Ok(as_file),
        };
        let commit = repo
            .resolve(revision)
            .map_err(|error| Failure::cannot_run(format!("there is no file {text}, and {error}")))?;
        let blob = match path {
            // As in git, the path is from the top; one from here is understood too.
            Some(path) => {
                [(!path.starts_with("./")).then(|| path.to_owned()), repo.relative(Path::new(path))]
                    .into_iter()
                    .flatten()
                    .find_map(|path| repo.blob_at(commit, &path).ok()?)
            }
            None => {
                let path = model.and_then(|model| repo.relative(model));
                match path.as_ref().map(|path| repo.blob_at(commit, path)).transpose()?.flatten() {
                    None => Versions::trace(&repo, repo.head().into_iter().chain([commit]), path.as_deref())?
                        .blob(commit),
                    found => found,
                }
            }
        };
        let blob = blob.ok_or_else(|| {
            Failure::cannot_run(format!("{revision} does not hold {}", path.unwrap_or("the model")))
        })?;
        Ok(Self::Bytes { name: text.to_owned(), content: repo.content(blob)?.into() })
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Bytes { name, .. } | Self::Kept { name, .. } => name.clone(),
        }
    }

    /// The name without its folders, which may be private.
    pub fn file_name(&self) -> String {
        let name = self.name();
        name.rsplit(['/', std::path::MAIN_SEPARATOR]).next().unwrap_or(&name).to_owned()
    }

    pub fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::File(path) => Box::new(File::open(path)?),
            Self::Kept { copy, .. } => Box::new(File::open(copy)?),
            Self::Bytes { content, .. } => Box::new(&content[..]),
        })
    }

    pub fn is_result(&self) -> bool {
        self.open().is_ok_and(is_result)
    }

    pub fn read_model(&self) -> Result<Model, ReadError> {
        match self {
            Self::File(path) => read_model(path),
            Self::Kept { name, copy } => {
                let file = File::open(copy).map_err(|error| Fault::from(error).in_file(name))?;
                Ok(Model { origin: Some(Origin::File(copy.to_path_buf())), ..read_model_from(file, name)? })
            }
            Self::Bytes { name, content } => Ok(Model {
                origin: Some(Origin::Bytes(Arc::clone(content))),
                ..read_model_from(&content[..], name)?
            }),
        }
    }
}

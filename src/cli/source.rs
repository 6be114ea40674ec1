//! Where a model or a stored result comes from: a file, or git.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Failure;
use crate::formats::{ReadError, read_model, read_model_from};
use crate::model::{Model, Origin};
use crate::repo::{Repo, Versions};
use crate::result::is_result;

pub enum Source {
    File(PathBuf),
    Bytes { name: String, content: Arc<[u8]> },
}

impl Source {
    /// A file, `REV:path`, or a revision of `model`.
    pub fn find(text: &str, model: Option<&Path>) -> Result<Self, Failure> {
        let as_file = Self::File(text.into());
        let Some(repo) =
            (!Path::new(text).exists()).then(|| Repo::discover(Path::new("."))).transpose()?.flatten()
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
            Self::Bytes { name, .. } => name.clone(),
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
            Self::Bytes { content, .. } => Box::new(&content[..]),
        })
    }

    /// A pipe can be read only once, so it is taken for a model without a look.
    pub fn is_result(&self) -> bool {
        !matches!(self, Self::File(path) if !path.is_file()) && self.open().is_ok_and(is_result)
    }

    pub fn read_model(&self) -> Result<Model, ReadError> {
        match self {
            Self::File(path) => read_model(path),
            Self::Bytes { name, content } => Ok(Model {
                origin: Some(Origin::Bytes(Arc::clone(content))),
                ..read_model_from(&content[..], name)?
            }),
        }
    }
}

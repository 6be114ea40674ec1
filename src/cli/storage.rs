//! The flags that say where a repository keeps its results.

use super::Failure;
use super::config::Config;
use crate::repo::{Deployment, Location, Repo, Store};

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Results in git")]
pub struct Flags {
    /// A folder on the deployment branch, or sqlite:///FILE [env: MEMOTE_LOCATION]
    #[arg(long)]
    location: Option<String>,

    /// The branch that holds results [default: gh-pages]
    #[arg(long, value_name = "BRANCH")]
    deployment: Option<String>,
}

impl Flags {
    pub fn location(&self, config: &Config) -> Option<String> {
        self.location.clone().or_else(|| config.location())
    }

    pub fn store(&self, repo: &Repo, config: &Config) -> Result<Store, Failure> {
        let missing = || {
            Failure::usage(
                "no location for results: give --location, or set `location = results` in memote.ini",
            )
        };
        Ok(Store {
            location: Location::parse(&self.location(config).ok_or_else(missing)?, repo)
                .map_err(Failure::usage)?,
            deployment: Deployment::new(&self.deployment.clone().unwrap_or_else(|| config.deployment()))
                .map_err(Failure::usage)?,
        })
    }
}

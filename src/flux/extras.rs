//! Extra columns, of which a network is given one at a time.

use super::compress::{Compressed, Link};
use super::{FluxSpace, Network};
use crate::lp::tolerance::{CLEAR_REDUCED_COST, NOISE};
use crate::lp::{Bounds, Limits, Solver, SolverError, Status};

/// Entries and bounds. It must be forward only.
pub type Extra = (Vec<(usize, f64)>, Bounds);

/// The most flux that each extra column can carry while the others carry none. One that cannot
/// reach `cutoff` may be given as 0.
pub fn usable_alone(
    network: &Network,
    extras: Vec<Extra>,
    cutoff: f64,
    limits: Limits,
) -> Result<Vec<f64>, SolverError> {
    let mut most = vec![0.0; extras.len()];
    let places = hopeful(network, &extras, cutoff, limits)?;
    let mut trials = Trials::new(network, places.iter().map(|&place| extras[place].clone()), limits)?;
    for (trial, place) in places.into_iter().enumerate() {
        most[place] = trials.most(trial)?;
    }
    Ok(most)
}

/// The places of those that reach `cutoff` with all the others open. The rest fail alone too, and
/// are quick to find in bulk.
pub fn hopeful(
    network: &Network,
    extras: &[Extra],
    cutoff: f64,
    limits: Limits,
) -> Result<Vec<usize>, SolverError> {
    if extras.is_empty() {
        return Ok(Vec::new());
    }
    let Some(mut space) = FluxSpace::new(&with_extras(network, extras.iter().cloned()), limits)? else {
        return Ok(Vec::new());
    };
    let is_hopeful = space
        .escapes_among(network.columns()..network.columns() + extras.len(), Bounds::around_zero(cutoff))?;
    Ok((0..extras.len()).filter(|&place| is_hopeful[place]).collect())
}

fn with_extras(network: &Network, extras: impl IntoIterator<Item = Extra>) -> Network {
    let whole = network.with_columns(extras);
    // A column with no entries affects nothing.
    whole.with_bounds(
        |column, bounds| if whole.column(column).next().is_none() { Bounds::ZERO } else { bounds },
    )
}

/// Opens one extra after another in the same program.
pub struct Trials {
    /// For each extra, its compressed column and that column's bounds; `None` once it is known to fail.
    candidates: Vec<Option<(Link, Bounds)>>,
    /// From the network's own columns to the solver's.
    links: Vec<Option<Link>>,
    /// The extra that carries flux in the last optimum, and is still open.
    running: Option<Link>,
    /// `None` if there are no extras.
    solver: Option<Solver>,
}

impl Trials {
    pub fn new(
        network: &Network,
        extras: impl ExactSizeIterator<Item = Extra>,
        limits: Limits,
    ) -> Result<Self, SolverError> {
        if extras.len() == 0 {
            return Ok(Self { candidates: Vec::new(), links: Vec::new(), running: None, solver: None });
        }
        let Compressed { network: whole, links: mut own } = Compressed::new(&with_extras(network, extras));
        let links = own.split_off(network.columns());
        let mut extras_in = vec![0; whole.columns()];
        links.iter().flatten().for_each(|link| extras_in[link.column] += 1);
        let is_forced = |&column: &usize| extras_in[column] > 0 && !whole.bounds[column].contains(0.0);
        let forced: Vec<usize> = (0..whole.columns()).filter(is_forced).collect();
        // An extra is not alone if it is coupled to another one, or another one must carry flux.
        let is_alone =
            |link: &Link| extras_in[link.column] == 1 && forced.iter().all(|&it| it == link.column);
        let candidates =
            links.iter().map(|link| link.filter(is_alone).map(|it| (it, whole.bounds[it.column])));
        let closed =
            whole.with_bounds(|column, bounds| if extras_in[column] > 0 { Bounds::ZERO } else { bounds });
        Ok(Self {
            candidates: candidates.collect(),
            links: own,
            running: None,
            solver: Some(closed.solver(limits)?),
        })
    }

    /// The most flux that the extra at this place can carry alone.
    pub fn most(&mut self, place: usize) -> Result<f64, SolverError> {
        let (Some((link, bounds)), Some(solver)) = (self.candidates[place], &mut self.solver) else {
            return Ok(0.0);
        };
        if let Some(last) = self.running.take() {
            // Closing it at once would leave the basis infeasible, which takes far more steps to mend.
            solver.maximise(&[(last.column, -last.factor.signum())])?;
            solver.set_bounds([(last.column, Bounds::ZERO)]);
        }
        solver.set_bounds([(link.column, bounds)]);
        let status = solver.maximise(&[(link.column, link.factor.signum())]);
        match status {
            Ok(Status::Optimal(most)) if most > NOISE => self.running = Some(link),
            _ => solver.set_bounds([(link.column, Bounds::ZERO)]),
        }
        let status = status?;
        if matches!(status, Status::Optimal(most) if most <= NOISE) && bounds.contains(0.0) {
            // The proof that this extra fails also serves for each that would push it below 0.
            let fails = |(other, _): &mut (Link, Bounds)| {
                solver.reduced_cost(other.column) / other.factor < -CLEAR_REDUCED_COST
            };
            for candidate in &mut self.candidates {
                candidate.take_if(fails);
            }
        }
        Ok(if status == Status::Infeasible { 0.0 } else { status.maximum()? * link.factor.abs() })
    }

    /// The fluxes of the network's own columns in the last optimum.
    pub fn fluxes(&self) -> Vec<f64> {
        let values = self.solver.as_ref().map_or(&[][..], Solver::values);
        let flux = |link: Link| Some(link.factor * values.get(link.column)?);
        self.links.iter().map(|link| link.and_then(flux).unwrap_or(0.0)).collect()
    }
}

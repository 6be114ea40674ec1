//! Does each shortcut give the answer of the plain method, which solves a program for each question?
//!
//! The tests compare the two on seeded random networks. `GEMCHECK_ORACLE_SEEDS` sets how many. The tests
//! at the end use small networks that were built to defeat a shortcut.

use fastrand::Rng;

use super::drainable::DrainQuestion;
use super::{
    Direction, FluxSpace, Movement, Network, drainable, finds_positive_weights, is_feasible, least_flux_mode,
    maximise, plain, weightless_rows,
};
use crate::lp::{self, Bounds, SolverOptions, Status, Sum};

const CUTOFF: f64 = 1e-7;
const OPTIONS: SolverOptions = SolverOptions::DEFAULT;
/// The plain method does not share the solver either.
const PLAIN: SolverOptions = OPTIONS.with_general_solver();
/// The random networks are too small to be split into parts of the usual size, so the tests ask for these.
const MIN_PART_COLUMNS: usize = 3;

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("GEMCHECK_ORACLE_SEEDS").map_or(400, |count| count.parse().unwrap())
}

/// Builds a network with every kind of bound. Most coefficients are near 1, but up to two columns have one
/// between 1e-6 and 1e4.
fn random_network(seed: u64) -> Network {
    let mut random = Rng::with_seed(seed);
    let rows = random.usize(2..25);
    let count = rows + random.usize(1..rows + 3);
    let badly_scaled = [random.usize(..2 * count), random.usize(..4 * count)];
    let column = |index: usize| {
        let entries = random_entries(&mut random, rows, index, badly_scaled.contains(&index));
        (entries, random_bounds(&mut random, seed))
    };
    Network::new(rows, (0..count).map(column))
}

/// Draws one to four entries with alternating signs.
fn random_entries(random: &mut Rng, rows: usize, column: usize, is_badly_scaled: bool) -> Vec<(usize, f64)> {
    let count = random.choice([1, 1, 2, 2, 2, 2, 3, 3, 4]).unwrap();
    let mut entries = Vec::new();
    for (index, row) in random.choose_multiple(0..rows, count).into_iter().enumerate() {
        let sizes: &[f64] = if index == 0 && is_badly_scaled {
            &[1e-6, 1e-4, 0.037, 59.81, 1e4]
        } else {
            &[1.0, 1.0, 1.0, 1.0, 2.0, 0.5]
        };
        let sign = if (index + column).is_multiple_of(2) { -1.0 } else { 1.0 };
        entries.push((row, random.choice(sizes).unwrap() * sign));
    }
    entries
}

/// Draws the bounds of a column. Forced, infinite and huge bounds each occur only for some seeds, so that
/// there are networks with and without each kind.
fn random_bounds(random: &mut Rng, seed: u64) -> Bounds {
    let (lower, upper) = match random.usize(..40) {
        0 => (0.0, 0.0),
        1 if seed.is_multiple_of(2) => (1.5, 1000.0),
        2 if seed.is_multiple_of(4) => (-2.0, -2.0),
        3 | 4 => (-1000.0, 0.0),
        5 | 6 => (-10.0, 1000.0),
        7 | 8 if seed.is_multiple_of(3) => (f64::NEG_INFINITY, f64::INFINITY),
        9 | 10 if seed.is_multiple_of(3) => (0.0, f64::INFINITY),
        11..=14 if seed.is_multiple_of(5) => (-999_999.0, 999_999.0),
        15..=26 => (-1000.0, 1000.0),
        _ => (0.0, 1000.0),
    };
    Bounds::new(lower, upper)
}

/// Joins two or three random networks that share their first rows. Each shared row has an exchange, which
/// is often wide enough for the network to be split there.
fn random_community(seed: u64) -> Network {
    const SHARED_ROWS: usize = 2;
    let mut random = Rng::with_seed(seed);
    let exchange = |row| {
        (vec![(row, -1.0)], Bounds::new(random.choice([-1000.0, -1000.0, -10.0, 0.0]).unwrap(), 1000.0))
    };
    let mut columns = Vec::from_iter((0..SHARED_ROWS).map(exchange));
    let mut rows = SHARED_ROWS;
    for member in 0..2 + seed % 2 {
        let network = random_network(seed + 60_000 * (member + 1));
        let new_row = |row: usize| if row < SHARED_ROWS { row } else { rows + row };
        for column in 0..network.columns() {
            columns.push((
                network.column(column).map(|(row, value)| (new_row(row), value)).collect(),
                network.bounds[column],
            ));
        }
        rows += network.rows();
    }
    Network::new(rows, columns)
}

/// Returns a random network for each seed, and then a community for every four of those.
fn networks() -> impl Iterator<Item = (u64, Network)> {
    let communities = seeds().take(seeds().count() / 4).map(|seed| (seed, random_community(seed)));
    seeds().map(|seed| (seed, random_network(seed))).chain(communities)
}

fn flux_space(network: &Network) -> Option<FluxSpace> {
    Some(FluxSpace::new(network, OPTIONS).unwrap()?.with_min_part_columns(MIN_PART_COLUMNS))
}

/// Maximises `sign · v[column]` with a new solver. It returns `None` if there is no steady state.
fn plain_maximum(network: &Network, column: usize, sign: f64) -> Option<f64> {
    network.solver(PLAIN).unwrap().maximise(&[(column, sign)]).unwrap().maximum().ok()
}

fn plain_range(network: &Network, column: usize) -> Bounds {
    Bounds::new(-plain_maximum(network, column, -1.0).unwrap(), plain_maximum(network, column, 1.0).unwrap())
}

/// Checks a shortcut's yes or no against the plain maximum. The plain method has a tolerance too, so either
/// answer passes if the maximum is within a factor of 30 of the cut-off.
fn assert_agrees(shortcut: bool, plain: f64, context: &str) {
    assert!(
        if shortcut { plain > CUTOFF / 30.0 } else { plain < CUTOFF * 30.0 },
        "{context}: shortcut {shortcut}, plain {plain}"
    );
}

#[test]
fn blocked_columns_match() {
    let (mut feasible, mut blocked, mut unblocked) = (0, 0, 0);
    for (seed, network) in networks() {
        let space = flux_space(&network);
        assert_eq!(space.is_some(), plain_maximum(&network, 0, 0.0).is_some(), "seed {seed}");
        assert_eq!(space.is_some(), is_feasible(&network, OPTIONS).unwrap(), "seed {seed}");
        let Some(mut space) = space else { continue };
        feasible += 1;
        for (column, carries) in
            space.can_reach_threshold(Bounds::around_zero(CUTOFF)).unwrap().into_iter().enumerate()
        {
            let range = plain_range(&network, column);
            assert_agrees(carries, range.upper.max(-range.lower), &format!("seed {seed}, column {column}"));
            *(if carries { &mut unblocked } else { &mut blocked }) += 1;
        }
    }
    assert!(
        feasible > 200 && blocked > 1000 && unblocked > 1000,
        "too few cases of some kind: {feasible} feasible, {blocked} blocked, {unblocked} unblocked"
    );
}

/// Finds all that can move for one seed in three, and only some of it for the others.
fn varied_movement(network: &Network, seed: u64) -> Option<Movement> {
    let mut space = flux_space(network)?;
    Some(match seed % 3 {
        0 => space.complete_movement().unwrap(),
        1 => space.sample_movement().unwrap(),
        _ => {
            let second_half = network.columns() / 2..network.columns();
            space.can_reach_threshold_among(second_half, Bounds::around_zero(CUTOFF)).unwrap();
            space.movement()
        }
    })
}

#[test]
fn drains_match() {
    for (seed, network) in networks() {
        let rows: Vec<usize> = (0..network.rows()).collect();
        let movement = varied_movement(&network, seed);
        for (direction, coefficient) in [(Direction::Out, -1.0), (Direction::In, 1.0)] {
            let question = DrainQuestion {
                direction,
                cutoff: CUTOFF,
                options: OPTIONS,
                min_part_columns: MIN_PART_COLUMNS,
            };
            let answers = question.answer(&network, movement.as_ref(), &rows).unwrap();
            for (row, is_drainable) in answers.into_iter().enumerate() {
                let drained = network.with_columns([(vec![(row, coefficient)], Bounds::new(0.0, 1000.0))]);
                let plain = plain_maximum(&drained, network.columns(), 1.0).unwrap_or(0.0);
                assert_agrees(is_drainable, plain, &format!("seed {seed}, row {row}, {direction:?}"));
            }
        }
    }
}

#[test]
fn optima_and_their_unbounded_columns_match() {
    for (seed, network) in networks() {
        let plain = network.solver(PLAIN).unwrap().maximise(&[(0, 1.0)]).unwrap();
        let optimum = match (maximise(&network, &[(0, 1.0)], OPTIONS).unwrap(), plain) {
            (Status::Optimal(optimum), Status::Optimal(value))
                if (optimum.value - value).abs() <= 1e-7 * value.abs().max(1.0) =>
            {
                optimum
            }
            (Status::Infeasible, Status::Infeasible) | (Status::Unbounded, Status::Unbounded) => continue,
            (shortcut, plain) => panic!("seed {seed}: shortcut {shortcut:?}, plain {plain:?}"),
        };
        let face = network.with_bounds(|column, bounds| {
            if column == 0 { Bounds::new(optimum.value.min(bounds.upper), bounds.upper) } else { bounds }
        });
        let window = Bounds::around_zero(999.99);
        let space = FluxSpace::at_optimum(&network, &optimum, OPTIONS).unwrap();
        let answers = space.with_min_part_columns(MIN_PART_COLUMNS).can_reach_threshold(window).unwrap();
        for (column, can_reach) in answers.into_iter().enumerate() {
            // With the objective held exactly at its optimum, rounding can make the plain program infeasible.
            let (Some(up), Some(down)) =
                (plain_maximum(&face, column, 1.0), plain_maximum(&face, column, -1.0))
            else {
                continue;
            };
            assert_eq!(can_reach, up.max(down) >= window.upper, "seed {seed}, column {column}: {up} {down}");
        }
    }
}

#[test]
fn a_least_flux_mode_is_a_steady_state_in_the_allowed_directions() {
    for seed in seeds() {
        let cone = random_network(seed).with_bounds(|_, bounds| bounds.directions(f64::INFINITY));
        let mode = least_flux_mode(&cone, (0, 1.0), OPTIONS).unwrap();
        assert_eq!(mode.is_some(), plain_maximum(&cone, 0, 1.0) == Some(f64::INFINITY), "seed {seed}");
        let mut sums = vec![Sum::default(); cone.rows()];
        for (column, flux) in mode.unwrap_or_default() {
            assert!(
                cone.bounds[column].contains(flux) && (column != 0 || (flux - 1.0).abs() < 1e-9),
                "seed {seed}"
            );
            cone.column(column).for_each(|(row, value)| sums[row].add(value * flux));
        }
        assert!(sums.iter().all(|sum| sum.total.abs() <= 1e-7 * sum.size.max(1.0)), "seed {seed}: {sums:?}");
    }
}

#[test]
fn positive_weights_are_found_when_there_are_some() {
    let (mut found, mut not_found) = (0, 0);
    for seed in seeds() {
        let whole = random_network(seed);
        let conversions = (0..whole.columns()).filter(|&column| whole.column(column).count() > 1);
        let network = whole.with_only_columns(&Vec::from_iter(conversions.take(whole.rows() * 2 / 3)));
        // The plain program has a column for the weight of each row, which must be at least 1.
        let transposed = network.by_row();
        let weight = |row| (lp::column(&transposed, row), Bounds::new(1.0, f64::INFINITY));
        let weights = Network::new(network.columns(), (0..network.rows()).map(weight));
        let plain = weights.solver(PLAIN).unwrap().maximise(&[]).unwrap() != Status::Infeasible;
        let shortcut = finds_positive_weights(&network, OPTIONS).unwrap();
        // The shortcut may miss weights now and then, but must never claim any that do not exist.
        assert!(plain || !shortcut, "seed {seed}");
        *(if shortcut { &mut found } else { &mut not_found }) += usize::from(plain);
    }
    assert!(found > 100 && not_found * 20 < found, "{found} found, {not_found} not");
}

#[test]
fn weightless_rows_match() {
    let mut counts = [0, 0];
    for seed in seeds() {
        let whole = random_network(seed);
        let conversions = (0..whole.columns()).filter(|&column| whole.column(column).count() > 1);
        let network = whole.with_only_columns(&Vec::from_iter(conversions.take(whole.rows() * 4 / 5)));
        let transposed = network.by_row();
        // Without an upper bound, rounding in a ray can pass for a weight.
        let weight = |row| (lp::column(&transposed, row), Bounds::new(0.0, 1000.0));
        let weights = Network::new(network.columns(), (0..network.rows()).map(weight));
        for (row, is_weightless) in weightless_rows(&network, OPTIONS).unwrap().into_iter().enumerate() {
            assert_agrees(
                !is_weightless,
                plain_maximum(&weights, row, 1.0).unwrap(),
                &format!("seed {seed}, row {row}"),
            );
            counts[usize::from(is_weightless)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

#[test]
fn thresholds_near_and_far_match_with_a_second_thread_and_without() {
    for (seed, network) in networks() {
        let search = |may_start_threads| {
            let space = FluxSpace::new(&network, SolverOptions { may_start_threads, ..OPTIONS }).unwrap()?;
            let mut space = space.with_min_part_columns(1);
            let answers = [777.7, 33.3, 1.11]
                .map(|size| (size, space.can_reach_threshold(Bounds::around_zero(size)).unwrap()));
            Some((answers, space.movement().centre))
        };
        let found = search(true);
        assert_eq!(found, search(false), "seed {seed}");
        for column in (0..network.columns()).filter(|_| found.is_some()) {
            let range = plain_range(&network, column);
            for (size, answers) in found.iter().flat_map(|it| &it.0) {
                assert_eq!(
                    answers[column],
                    range.upper.max(-range.lower) >= *size,
                    "seed {seed}, column {column}: {range:?}"
                );
            }
        }
    }
}

#[test]
fn a_reaction_is_not_blocked_because_the_flux_of_its_enzyme_is_below_the_noise() {
    // Two reactions share 5e-7 of a substrate, and each needs a hundred-thousandth as much of one enzyme.
    let supplies = [(vec![(0, 1.0)], Bounds::new(0.0, 5e-7)), (vec![(1, 1.0)], Bounds::NON_NEGATIVE)];
    let reactions = [1e-5, 2e-5].map(|cost| (vec![(0, -1.0), (1, -cost)], Bounds::NON_NEGATIVE));
    let network = Network::new(2, supplies.into_iter().chain(reactions));
    let answers = flux_space(&network).unwrap().can_reach_threshold(Bounds::around_zero(CUTOFF)).unwrap();
    assert_eq!(answers, [true, false, true, true]);
}

#[test]
fn a_huge_bound_does_not_lift_a_tiny_amount_over_the_cutoff() {
    // One unit of nutrient lets growth use 2e-8 of row 1, which nothing else touches.
    let growth = (vec![(0, -1.0), (1, -2e-8)], Bounds::new(0.0, 999_999.0));
    let nutrient = [(vec![(0, 1.0)], Bounds::new(0.0, 1.0)), (vec![(0, -1.0)], Bounds::new(0.0, 1000.0))];
    let network = Network::new(2, nutrient.into_iter().chain([growth]));
    let movement = flux_space(&network).unwrap().complete_movement().unwrap();
    let answers = drainable(&network, Some(&movement), &[0, 1], Direction::In, CUTOFF, OPTIONS).unwrap();
    assert_eq!(answers, [true, false]);
}

#[test]
fn a_small_gain_over_a_large_flux_is_not_missed() {
    // A flux of 1000 uses 5e-7 of row 1, as a fast reaction uses its enzyme.
    let fast = (vec![(0, -1.0), (1, -5e-10), (2, 1.0)], Bounds::new(0.0, 1000.0));
    let irreversible = |entries: Vec<(usize, f64)>| (entries, Bounds::new(0.0, 1000.0));
    let others = [vec![(0, 1.0)], vec![(0, 1.0), (2, -1.0)], vec![(2, -1.0)], vec![(0, -1.0), (1, -1e-11)]];
    let network = Network::new(3, others.map(irreversible).into_iter().chain([fast]));
    let movement = flux_space(&network).unwrap().complete_movement().unwrap();
    assert_eq!(drainable(&network, Some(&movement), &[1], Direction::In, CUTOFF, OPTIONS).unwrap(), [true]);
    let maximum = plain::max_drain_flux(&network, &[1], Direction::In, OPTIONS).unwrap()[0];
    assert!((maximum - 5.1e-7).abs() < 1e-12, "{maximum}");
}

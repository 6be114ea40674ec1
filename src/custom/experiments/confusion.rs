//! Yes-or-no predictions against what was observed.

use serde_json::{Value, json};

use crate::checks::Outcome;
use crate::result::Finding;
use crate::text;

const LEAST_ACCURACY: f64 = 0.95;

#[derive(Default)]
pub struct Confusion {
    /// By what was predicted, then by what was observed; no before yes.
    cells: [[Vec<Value>; 2]; 2],
    wrong: Vec<Finding>,
}

impl Confusion {
    pub fn add(&mut self, key: Value, predicted: bool, observed: bool, finding: impl FnOnce() -> Finding) {
        self.cells[usize::from(predicted)][usize::from(observed)].push(key);
        self.wrong.extend((predicted != observed).then(finding));
    }

    pub fn outcome(self, threshold: f64) -> Outcome {
        let [[tn, fn_], [fp, tp]] =
            self.cells.each_ref().map(|row| row.each_ref().map(|cell| cell.len() as f64));
        let total = tp + tn + fp + fn_;
        let accuracy = (tp + tn) / total;
        let correlation = (tp * tn - fp * fn_) / ((tp + fp) * (tp + fn_) * (tn + fp) * (tn + fn_)).sqrt();
        let [[true_negatives, false_negatives], [false_positives, true_positives]] = self.cells;
        // 0/0 is NaN, which JSON writes as null.
        let data = json!({
            "TP": true_positives, "TN": true_negatives, "FP": false_positives, "FN": false_negatives,
            "TPR": tp / (tp + fn_), "TNR": tn / (tn + fp), "PPV": tp / (tp + fp), "FDR": fp / (tp + fp), "ACC": accuracy, "MCC": correlation,
        });
        let message = format!(
            "Right predictions: {} of {total} ({}). Growth means at least {} per hour.",
            tp + tn,
            text::percent(accuracy),
            text::number(threshold)
        );
        Outcome::new(accuracy > LEAST_ACCURACY, message).metric(accuracy).data(data).findings(self.wrong)
    }
}

//! Delta encoding for a sequence of tables of numbers.
//!
//! Each value is rounded to a whole count. The count is predicted from the row's last two counts, and only the
//! residual (the count minus the prediction) is stored. After compression, a value that changes steadily takes one
//! or two bits, and a column that is constant takes none.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::DecodeError;

/// The name and the resolution of a column.
#[derive(Clone, Copy)]
pub struct Column {
    name: &'static str,
    counts_per_unit: f64,
}

impl Column {
    pub const fn new(name: &'static str, counts_per_unit: f64) -> Self {
        Self { name, counts_per_unit }
    }
}

/// One row of a table, before encoding or after decoding.
#[derive(Debug, Clone, PartialEq)]
pub struct TableRow<L, const N: usize> {
    pub id: usize,
    /// The row's data that is not numeric. It is stored only when it changes.
    pub label: L,
    pub values: [f64; N],
}

/// A table that is stored as changes from the previous tables, back to the last key message.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(bound(deserialize = "L: Deserialize<'de>"))]
pub struct DeltaTable<L> {
    /// The id of each row. Absent if the ids are the same as in the previous table.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ids: Option<Vec<usize>>,
    /// The index and the label of each row whose label is new or has changed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    labels: Vec<(usize, L)>,
    /// For each row, its count minus its previous count and its previous change. A column of zeros is absent.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    columns: BTreeMap<String, Vec<i64>>,
}

/// Encodes or decodes a sequence of tables. The encoder and the decoder keep the same state.
pub struct TableCodec<L, const N: usize> {
    /// The ids of the previous table.
    ids: Vec<usize>,
    labels: BTreeMap<usize, L>,
    predictors: BTreeMap<usize, Predictor<N>>,
}

impl<L, const N: usize> Default for TableCodec<L, N> {
    fn default() -> Self {
        Self { ids: Vec::new(), labels: BTreeMap::new(), predictors: BTreeMap::new() }
    }
}

/// Predicts the counts of one row by linear extrapolation.
struct Predictor<const N: usize> {
    /// `None` until the row has appeared in a table.
    last: Option<[i64; N]>,
    predicted: [i64; N],
}

impl<const N: usize> Default for Predictor<N> {
    fn default() -> Self {
        Self { last: None, predicted: [0; N] }
    }
}

impl<const N: usize> Predictor<N> {
    fn update(&mut self, counts: [i64; N]) {
        let last = self.last.unwrap_or(counts);
        self.predicted =
            std::array::from_fn(|column| counts[column].wrapping_mul(2).wrapping_sub(last[column]));
        self.last = Some(counts);
    }
}

impl<L: Clone + PartialEq, const N: usize> TableCodec<L, N> {
    pub fn encode(
        &mut self,
        columns: &[Column; N],
        rows: impl Iterator<Item = TableRow<L, N>>,
    ) -> DeltaTable<L> {
        let mut ids = Vec::new();
        let mut labels = Vec::new();
        let mut residuals = [const { Vec::new() }; N];
        for (index, TableRow { id, label, values }) in rows.enumerate() {
            ids.push(id);
            if self.labels.get(&id) != Some(&label) {
                self.labels.insert(id, label.clone());
                labels.push((index, label));
            }
            let counts: [i64; N] = std::array::from_fn(|column| {
                (values[column] * columns[column].counts_per_unit).round() as i64
            });
            let predictor = self.predictors.entry(id).or_default();
            for column in 0..N {
                residuals[column].push(counts[column].wrapping_sub(predictor.predicted[column]));
            }
            predictor.update(counts);
        }
        let have_ids_changed = ids != self.ids;
        if have_ids_changed {
            self.ids.clone_from(&ids);
        }
        let nonzero = columns
            .iter()
            .zip(residuals)
            .filter(|(_, residuals)| residuals.iter().any(|&residual| residual != 0));
        DeltaTable {
            ids: have_ids_changed.then_some(ids),
            labels,
            columns: nonzero.map(|(column, residuals)| (column.name.into(), residuals)).collect(),
        }
    }

    pub fn decode(
        &mut self,
        columns: &[Column; N],
        table: DeltaTable<L>,
    ) -> Result<Vec<TableRow<L, N>>, DecodeError> {
        let ids = table.ids.unwrap_or_else(|| self.ids.clone());
        if table.columns.values().any(|residuals| residuals.len() != ids.len()) {
            return Err("a table's columns differ in length");
        }
        let residuals = columns.map(|column| table.columns.get(column.name));
        let mut new_labels = table.labels.into_iter().peekable();
        let mut rows = Vec::with_capacity(ids.len());
        for (index, &id) in ids.iter().enumerate() {
            if let Some((_, label)) = new_labels.next_if(|&(label_index, _)| label_index == index) {
                self.labels.insert(id, label);
            }
            let predictor = self.predictors.entry(id).or_default();
            let counts = std::array::from_fn(|column| {
                let residual = residuals[column].map_or(0, |residuals| residuals[index]);
                predictor.predicted[column].wrapping_add(residual)
            });
            predictor.update(counts);
            let label = self.labels.get(&id).ok_or("a table's row has no label")?.clone();
            let values =
                std::array::from_fn(|column| counts[column] as f64 / columns[column].counts_per_unit);
            rows.push(TableRow { id, label, values });
        }
        self.ids = ids;
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    const COLUMNS: [Column; 2] = [Column::new("a", 1.0), Column::new("b", 100.0)];

    #[test]
    fn random_rows_are_decoded_exactly() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut encoder = TableCodec::default();
        let mut decoder = TableCodec::default();
        for _ in 0..500 {
            let count = rng.random_range(0..5);
            let mut row = || TableRow {
                id: rng.random_range(0..4),
                label: rng.random_range(0..2_u8),
                values: [
                    rng.random_range(-9e18_f64..9e18).round(),
                    f64::from(rng.random_range(-3..3)) / 100.0,
                ],
            };
            let rows: Vec<_> = (0..count).map(|_| row()).collect();
            let json = serde_json::to_string(&encoder.encode(&COLUMNS, rows.iter().cloned())).unwrap();
            assert_eq!(decoder.decode(&COLUMNS, serde_json::from_str(&json).unwrap()), Ok(rows));
        }
    }

    #[test]
    fn steady_motion_gives_an_empty_table_from_the_third_on() {
        let mut codec = TableCodec::default();
        let tables = [10.0, 13.0, 16.0].map(|a| {
            let table =
                codec.encode(&COLUMNS, [TableRow { id: 7, label: 'x', values: [a, 0.5] }].into_iter());
            serde_json::to_string(&table).unwrap()
        });
        let first = r#"{"ids":[7],"labels":[[0,"x"]],"columns":{"a":[10],"b":[50]}}"#;
        assert_eq!(tables, [first, r#"{"columns":{"a":[3]}}"#, "{}"]);
    }
}

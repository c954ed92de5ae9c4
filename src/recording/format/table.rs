//! Series of tables in which each number is given by how far it is from where it was heading.
//!
//! Things that move steadily then cost a bit or two for each figure, and figures that stay the same cost nothing.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Flaw;

/// Each column's name, and how many parts its unit is counted in.
pub type Columns<const N: usize> = [(&'static str, f64); N];

#[derive(Debug, Clone, PartialEq)]
pub struct Row<L, const N: usize> {
    pub id: usize,
    /// What seldom changes, and is no number.
    pub label: L,
    pub values: [f64; N],
}

/// Rows given as changes from the tables before, back to the last key message.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(bound(deserialize = "L: Deserialize<'de>"))]
pub struct Table<L> {
    /// Each row's id. Absent if they are those of the table before.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ids: Option<Vec<usize>>,
    /// The place and the label of each row whose label is new or has changed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    labels: Vec<(usize, L)>,
    /// For each row, its count less its last count and less the last change in that. A column of zeros is absent.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    columns: BTreeMap<String, Vec<i64>>,
}

/// What the writer and the reader of a series both remember.
pub struct Series<L, const N: usize> {
    ids: Vec<usize>,
    labels: BTreeMap<usize, L>,
    trends: BTreeMap<usize, Trend<N>>,
}

impl<L, const N: usize> Default for Series<L, N> {
    fn default() -> Self {
        Self { ids: Vec::new(), labels: BTreeMap::new(), trends: BTreeMap::new() }
    }
}

struct Trend<const N: usize> {
    last: [i64; N],
    next: [i64; N],
}

impl<L: Clone + PartialEq, const N: usize> Series<L, N> {
    pub fn encode(&mut self, columns: &Columns<N>, rows: impl Iterator<Item = Row<L, N>>) -> Table<L> {
        let (mut ids, mut labels, mut errors) = (Vec::new(), Vec::new(), [const { Vec::new() }; N]);
        for (place, Row { id, label, values }) in rows.enumerate() {
            ids.push(id);
            if self.labels.get(&id) != Some(&label) {
                self.labels.insert(id, label.clone());
                labels.push((place, label));
            }
            let counts = std::array::from_fn(|column| (values[column] * columns[column].1).round() as i64);
            let expected = self.advance(id, |_| counts).0;
            (0..N).for_each(|column| errors[column].push(counts[column].wrapping_sub(expected[column])));
        }
        let changed = columns.iter().zip(errors).filter(|(_, errors)| errors.iter().any(|&error| error != 0));
        Table {
            ids: (ids != self.ids).then(|| {
                self.ids.clone_from(&ids);
                ids
            }),
            labels,
            columns: changed.map(|(&(name, _), errors)| (name.into(), errors)).collect(),
        }
    }

    pub fn decode(&mut self, columns: &Columns<N>, table: Table<L>) -> Result<Vec<Row<L, N>>, Flaw> {
        let ids = table.ids.unwrap_or_else(|| self.ids.clone());
        if table.columns.values().any(|errors| errors.len() != ids.len()) {
            return Err("a table's columns differ in length");
        }
        let errors = columns.map(|(name, _)| table.columns.get(name));
        let mut labels = table.labels.into_iter().peekable();
        let mut rows = Vec::with_capacity(ids.len());
        for (place, &id) in ids.iter().enumerate() {
            self.labels
                .extend(labels.next_if(|&(labelled, _)| labelled == place).map(|(_, label)| (id, label)));
            let error = |column: usize| errors[column].map_or(0, |errors| errors[place]);
            let corrected = |expected: [i64; N]| {
                std::array::from_fn(|column| expected[column].wrapping_add(error(column)))
            };
            let counts = self.advance(id, corrected).1;
            let label = self.labels.get(&id).ok_or("a table's row has no label")?.clone();
            rows.push(Row {
                id,
                label,
                values: std::array::from_fn(|column| counts[column] as f64 / columns[column].1),
            });
        }
        self.ids = ids;
        Ok(rows)
    }

    /// The counts that were expected of `id`, and those that `count` makes of them, which it remembers.
    fn advance(&mut self, id: usize, count: impl FnOnce([i64; N]) -> [i64; N]) -> ([i64; N], [i64; N]) {
        match self.trends.entry(id) {
            Entry::Vacant(entry) => {
                let counts = count([0; N]);
                entry.insert(Trend { last: counts, next: counts });
                ([0; N], counts)
            }
            Entry::Occupied(mut entry) => {
                let Trend { last, next: expected } = *entry.get();
                let counts = count(expected);
                let next =
                    std::array::from_fn(|column| counts[column].wrapping_mul(2).wrapping_sub(last[column]));
                entry.insert(Trend { last: counts, next });
                (expected, counts)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    const COLUMNS: Columns<2> = [("a", 1.0), ("b", 100.0)];

    #[test]
    fn rows_that_come_go_repeat_and_change_are_read_back() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let (mut writer, mut reader) = (Series::default(), Series::default());
        for _ in 0..500 {
            let count = rng.random_range(0..5);
            let mut row = || Row {
                id: rng.random_range(0..4),
                label: rng.random_range(0..2_u8),
                values: [
                    rng.random_range(-9e18_f64..9e18).round(),
                    f64::from(rng.random_range(-3..3)) / 100.0,
                ],
            };
            let rows: Vec<_> = (0..count).map(|_| row()).collect();
            let json = serde_json::to_string(&writer.encode(&COLUMNS, rows.iter().cloned())).unwrap();
            assert_eq!(reader.decode(&COLUMNS, serde_json::from_str(&json).unwrap()), Ok(rows));
        }
    }

    #[test]
    fn steady_motion_costs_nothing_from_its_third_table() {
        let mut series = Series::default();
        let tables = [10.0, 13.0, 16.0].map(|a| {
            let table = series.encode(&COLUMNS, [Row { id: 7, label: 'x', values: [a, 0.5] }].into_iter());
            serde_json::to_string(&table).unwrap()
        });
        let first = r#"{"ids":[7],"labels":[[0,"x"]],"columns":{"a":[10],"b":[50]}}"#;
        assert_eq!(tables, [first, r#"{"columns":{"a":[3]}}"#, "{}"]);
    }
}

//! Tests that the reader reads and checks every declared key, by changing each key in the missions of `samples.toml`.
//!
//! The tests take the declarations from the JSON Schema, so they also show that the schema agrees with the reader.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value as Schema;
use toml::Value;

use crate::mission::load;
use crate::mission::source::{Folder, MissionFiles};
use crate::view::directive::KeyOverride;

/// A table or a list in a sample, with the part of the schema that describes it.
struct Container<'a> {
    sample: &'a Value,
    /// The container's path with a dot after it. It is empty for the top level.
    prefix: String,
    schema: &'a Schema,
}

fn samples() -> Vec<Value> {
    let file: toml::Table = include_str!("samples.toml").parse().unwrap();
    let samples = file["sample"].as_array().unwrap().clone();
    for sample in &samples {
        assert_eq!(reader_error(sample, &[]), None);
    }
    samples
}

/// The reader's error for the sample with these changes. It is `None` if the reader accepts the mission.
fn reader_error(sample: &Value, changes: &[KeyOverride]) -> Option<String> {
    let files = MissionFiles::in_folder(Folder::Bundled);
    load::read("sample", &toml::to_string(sample).unwrap(), changes, None, files)
        .err()
        .map(|error| error.problem)
}

impl Container<'_> {
    fn reader_error(&self, key: &str, value: Value) -> Option<String> {
        reader_error(self.sample, &[KeyOverride::new(&format!("{}{key}", self.prefix), value)])
    }

    /// This table in `sample`, which is a copy of the sample.
    fn table_in<'a>(&self, sample: &'a mut Value) -> &'a mut toml::Table {
        let step = |value: &'a mut Value, step: &str| match step.parse::<usize>() {
            Ok(index) => &mut value[index],
            Err(_) => &mut value[step],
        };
        self.prefix.split_terminator('.').fold(sample, step).as_table_mut().unwrap()
    }

    /// The keys that the reader allows in this table, from its error about an unknown key.
    fn reader_keys(&self) -> Vec<String> {
        let error = self.reader_error("?", 0.into()).unwrap_or_default();
        let (_, keys) = error.split_once("the keys here are ").expect("an unknown key is refused");
        keys.split(", ").map(String::from).collect()
    }
}

/// The alternatives of an `anyOf` schema, or else the schema itself.
fn variants(schema: &Schema) -> Vec<&Schema> {
    schema["anyOf"].as_array().map_or(vec![schema], |variants| variants.iter().collect())
}

/// Every table and list in `value`, including `value` itself.
fn containers<'a>(
    sample: &'a Value,
    prefix: String,
    value: &Value,
    schema: &'a Schema,
) -> Vec<Container<'a>> {
    let variant = |kind: &str| {
        let variant = variants(schema).into_iter().find(|variant| variant["type"] == kind);
        variant.unwrap_or_else(|| panic!("{prefix} is not declared as an {kind}"))
    };
    let (schema, children): (_, Vec<_>) = match value {
        Value::Table(table) => {
            let schema = variant("object");
            (
                schema,
                table.iter().map(|(key, value)| (key.clone(), value, &schema["properties"][key])).collect(),
            )
        }
        Value::Array(items) => {
            let schema = variant("array");
            (
                schema,
                items
                    .iter()
                    .enumerate()
                    .map(|(index, item)| (index.to_string(), item, &schema["items"]))
                    .collect(),
            )
        }
        _ => return Vec::new(),
    };
    let below = children
        .into_iter()
        .flat_map(|(key, value, schema)| containers(sample, format!("{prefix}{key}."), value, schema));
    [Container { sample, prefix: prefix.clone(), schema }].into_iter().chain(below).collect()
}

fn all_containers<'a>(samples: &'a [Value], schema: &'a Schema) -> Vec<Container<'a>> {
    samples.iter().flat_map(|sample| containers(sample, String::new(), sample, schema)).collect()
}

/// A text that is the same for every use of one kind of table or list, such as a position.
fn fingerprint(schema: &Schema) -> String {
    format!("{}{}", schema["properties"], schema["items"])
}

/// Every table of the schema, with its path.
fn tables<'a>(prefix: &str, schema: &'a Schema) -> Vec<(String, &'a Schema)> {
    let of_variant = |variant: &'a Schema| match variant["properties"].as_object() {
        Some(keys) => {
            let below = keys.iter().flat_map(|(key, schema)| tables(&format!("{prefix}{key}."), schema));
            [(prefix.into(), variant)].into_iter().chain(below).collect()
        }
        None => variant.get("items").map_or(Vec::new(), |items| tables(prefix, items)),
    };
    variants(schema).into_iter().flat_map(of_variant).collect()
}

#[test]
fn the_schema_has_the_keys_that_the_reader_takes() {
    let samples = samples();
    let schema = super::document();
    let mut taken: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for container in
        all_containers(&samples, &schema).iter().filter(|container| container.schema["type"] == "object")
    {
        taken.entry(fingerprint(container.schema)).or_default().extend(container.reader_keys());
    }
    let mut problems = Vec::new();
    for (prefix, table) in tables("", &schema) {
        let Some(taken) = taken.get(&fingerprint(table)) else {
            problems.push(format!("give a mission in schema/samples.toml the table {prefix}"));
            continue;
        };
        let described = table["properties"].as_object().unwrap().keys();
        let described = BTreeSet::from_iter(described.filter(|key| !key.ends_with("_kn")).cloned());
        problems.extend(taken.difference(&described).map(|key| format!("list {prefix}{key} in its table")));
        problems.extend(described.difference(taken).map(|key| format!("no sample allows {prefix}{key}")));
    }
    assert!(problems.is_empty(), "{problems:#?}");
}

/// Whether `table` has the keys that `schema` requires.
fn has_required(schema: &Schema, table: &toml::Table) -> bool {
    let mut keys = schema["required"].as_array().into_iter().flatten();
    keys.all(|key| table.contains_key(key.as_str().unwrap()))
        && schema["oneOf"]
            .as_array()
            .is_none_or(|sets| sets.iter().filter(|set| has_required(set, table)).count() == 1)
}

#[test]
fn the_schema_requires_what_the_reader_does() {
    /// The samples need these keys, but other missions may give a track, a source or an option instead.
    const CONDITIONALLY_REQUIRED: &[&str] = &["own", "position", "sources", "to", "speed_mps", "corners"];
    let samples = samples();
    let schema = super::document();
    let mut problems = Vec::new();
    for container in
        all_containers(&samples, &schema).iter().filter(|container| container.schema["type"] == "object")
    {
        let table = container.table_in(&mut container.sample.clone()).clone();
        assert!(
            has_required(container.schema, &table),
            "the schema requires too much of {}",
            container.prefix
        );
        for key in table.keys() {
            let mut sample = container.sample.clone();
            let rest = container.table_in(&mut sample);
            rest.remove(key);
            let is_required = !has_required(container.schema, rest);
            match reader_error(&sample, &[]) {
                None if is_required => problems.push(format!("{}{key} can be left out", container.prefix)),
                Some(error)
                    if error.ends_with(&format!("{key} is missing"))
                        && !is_required
                        && !CONDITIONALLY_REQUIRED.contains(&key.as_str()) =>
                {
                    problems.push(format!("declare {}{key} as required", container.prefix))
                }
                _ => {}
            }
        }
    }
    assert!(problems.is_empty(), "{problems:#?}");
}

/// Values that `schema` does not allow: NaN, huge numbers, a wrong type, and numbers just outside its range.
fn bad_values(schema: &Schema) -> Vec<Value> {
    let mut values = Vec::from([f64::NAN, f64::INFINITY, 1e300, -1e300].map(Value::from));
    values.push(i64::MIN.into());
    if schema["type"] != "string" || schema.get("enum").is_some() {
        values.push("?".into());
    }
    if let Some((min, max)) = schema["minimum"].as_f64().zip(schema["maximum"].as_f64()) {
        if schema["type"] == "integer" {
            values.extend([Value::from(-1), 0.5.into()]);
            values.extend((max as i64).checked_add(1).map(Value::from));
        } else {
            values.extend([min - 1e-4, max + 1e-4].map(Value::from));
        }
    }
    values
}

/// A key that is declared but never read fails this test, because the reader accepts any value for it.
#[test]
fn every_key_is_read_and_a_bad_value_is_refused_by_the_keys_name() {
    let samples = samples();
    let schema = super::document();
    // In one sample a key may be refused because it conflicts with another key. It is enough that the error names the
    // key in one sample.
    let mut problems = Vec::new();
    let mut unnamed = BTreeMap::new();
    let mut named = BTreeSet::new();
    for container in all_containers(&samples, &schema) {
        let keys = match container.schema["properties"].as_object() {
            Some(keys) => {
                let taken = container.reader_keys();
                let is_taken = |key: &str| taken.contains(&key.replace("_kn", "_mps"));
                keys.iter()
                    .map(|(key, schema)| (key.as_str(), schema))
                    .filter(|(key, _)| is_taken(key))
                    .collect()
            }
            None => vec![("0", &container.schema["items"])],
        };
        for (key, schema) in keys {
            let path = format!("{}{key}", container.prefix);
            for value in bad_values(schema) {
                let trial = (fingerprint(container.schema), key, value.to_string());
                let assignment = format!("{path} = {value}");
                match container.reader_error(key, value) {
                    None => problems.push(format!("{assignment} is accepted; is the key ever read?")),
                    Some(error) if error.starts_with(&format!("{path}: ")) => {
                        if choices_differ(schema, &error) {
                            problems.push(format!("the schema's choices differ from {error}"));
                        }
                        named.insert(trial);
                    }
                    Some(error) => {
                        unnamed.insert(trial, format!("{assignment} is not named by: {error}"));
                    }
                }
            }
        }
    }
    problems
        .extend(unnamed.into_iter().filter(|(trial, _)| !named.contains(trial)).map(|(_, problem)| problem));
    assert!(problems.is_empty(), "{problems:#?}");
    assert!(named.len() > 1000, "only {} values were tried", named.len());
}

/// Whether the choices in the reader's error differ from those of the schema.
fn choices_differ(schema: &Schema, error: &str) -> bool {
    let expected = error.split(", found").next().unwrap_or_default();
    let listed = expected.split('"').skip(1).step_by(2);
    variants(schema)[0]["enum"]
        .as_array()
        .is_some_and(|choices| !listed.eq(choices.iter().filter_map(Schema::as_str)))
}

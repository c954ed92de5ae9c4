//! The schema and the reader are tried against each other, key by key, in the missions of `samples.toml`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value as Schema;
use toml::Value;

use crate::mission::load;
use crate::mission::source::{Files, Folder};
use crate::view::directive::Override;

/// A value in a sample, with the part of the schema that describes it.
struct Place<'a> {
    sample: &'a Value,
    /// Empty, or ending in a dot.
    prefix: String,
    schema: &'a Schema,
}

fn samples() -> Vec<Value> {
    let file: toml::Table = include_str!("samples.toml").parse().unwrap();
    let samples = file["sample"].as_array().unwrap().clone();
    samples.iter().for_each(|sample| assert_eq!(objection(sample, &[]), None));
    samples
}

/// What the reader says of the sample with these changes; `None` if it accepts them.
fn objection(sample: &Value, changes: &[Override]) -> Option<String> {
    let files = Files::in_folder(Folder::Bundled);
    load::read("sample", &toml::to_string(sample).unwrap(), changes, None, files)
        .err()
        .map(|error| error.problem)
}

impl Place<'_> {
    fn objection(&self, key: &str, value: Value) -> Option<String> {
        objection(self.sample, &[Override::new(&format!("{}{key}", self.prefix), value)])
    }

    /// The table at this place in a copy of the sample.
    fn table_in<'a>(&self, sample: &'a mut Value) -> &'a mut toml::Table {
        let step = |value: &'a mut Value, step: &str| match step.parse::<usize>() {
            Ok(index) => &mut value[index],
            Err(_) => &mut value[step],
        };
        self.prefix.split_terminator('.').fold(sample, step).as_table_mut().unwrap()
    }

    /// The keys that the reader takes here, as it lists them for one that is like none.
    fn reader_keys(&self) -> Vec<String> {
        let objection = self.objection("?", 0.into()).unwrap_or_default();
        let (_, keys) = objection.split_once("the keys here are ").expect("an unknown key is refused");
        keys.split(", ").map(String::from).collect()
    }
}

fn forms(schema: &Schema) -> Vec<&Schema> {
    schema["anyOf"].as_array().map_or(vec![schema], |forms| forms.iter().collect())
}

/// Every table of `value`, and every list.
fn places<'a>(sample: &'a Value, prefix: String, value: &Value, schema: &'a Schema) -> Vec<Place<'a>> {
    let form = |kind: &str| {
        let form = forms(schema).into_iter().find(|form| form["type"] == kind);
        form.unwrap_or_else(|| panic!("schema/mod.rs lacks {prefix}, or does not have it as an {kind}"))
    };
    let (schema, children): (_, Vec<_>) = match value {
        Value::Table(table) => {
            let schema = form("object");
            (
                schema,
                table.iter().map(|(key, value)| (key.clone(), value, &schema["properties"][key])).collect(),
            )
        }
        Value::Array(items) => {
            let schema = form("array");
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
    let within = children
        .into_iter()
        .flat_map(|(key, value, schema)| places(sample, format!("{prefix}{key}."), value, schema));
    [Place { sample, prefix: prefix.clone(), schema }].into_iter().chain(within).collect()
}

fn all_places<'a>(samples: &'a [Value], schema: &'a Schema) -> Vec<Place<'a>> {
    samples.iter().flat_map(|sample| places(sample, String::new(), sample, schema)).collect()
}

/// The same for a table or a list wherever it is used, as a position is.
fn identity(schema: &Schema) -> String {
    format!("{}{}", schema["properties"], schema["items"])
}

/// Every table of the schema, by its path.
fn tables<'a>(prefix: &str, schema: &'a Schema) -> Vec<(String, &'a Schema)> {
    let of_form = |form: &'a Schema| match form["properties"].as_object() {
        Some(keys) => {
            let within = keys.iter().flat_map(|(key, schema)| tables(&format!("{prefix}{key}."), schema));
            [(prefix.into(), form)].into_iter().chain(within).collect()
        }
        None => form.get("items").map_or(Vec::new(), |items| tables(prefix, items)),
    };
    forms(schema).into_iter().flat_map(of_form).collect()
}

#[test]
fn the_schema_has_the_keys_that_the_reader_takes() {
    let (samples, schema) = (samples(), super::document());
    let mut taken: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for place in all_places(&samples, &schema).iter().filter(|place| place.schema["type"] == "object") {
        taken.entry(identity(place.schema)).or_default().extend(place.reader_keys());
    }
    let mut faults = Vec::new();
    for (prefix, table) in tables("", &schema) {
        let Some(taken) = taken.get(&identity(table)) else {
            faults.push(format!("give a mission in schema/samples.toml the table {prefix}"));
            continue;
        };
        let described = table["properties"].as_object().unwrap().keys();
        let described = BTreeSet::from_iter(described.filter(|key| !key.ends_with("_kn")).cloned());
        faults.extend(taken.difference(&described).map(|key| format!("add {prefix}{key} to schema/mod.rs")));
        faults
            .extend(described.difference(taken).map(|key| format!("the reader does not take {prefix}{key}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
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
    /// The samples miss these, but a track, a source or an option can do in their place.
    const DISPENSABLE: &[&str] = &["own", "position", "sources", "to", "speed_mps", "corners"];
    let (samples, schema, mut faults) = (samples(), super::document(), Vec::new());
    for place in all_places(&samples, &schema).iter().filter(|place| place.schema["type"] == "object") {
        let table = place.table_in(&mut place.sample.clone()).clone();
        assert!(has_required(place.schema, &table), "the schema requires too much of {}", place.prefix);
        for key in table.keys() {
            let mut sample = place.sample.clone();
            let rest = place.table_in(&mut sample);
            rest.remove(key);
            let is_required = !has_required(place.schema, rest);
            match objection(&sample, &[]) {
                None if is_required => faults.push(format!("{}{key} can be left out", place.prefix)),
                Some(objection)
                    if objection.ends_with(&format!("{key} is missing"))
                        && !is_required
                        && !DISPENSABLE.contains(&key.as_str()) =>
                {
                    faults.push(format!("mark {}{key} as required in schema/mod.rs", place.prefix))
                }
                _ => {}
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// Not a number, huge either way, of the wrong kind, and just beyond each end of its range.
fn bad_values(schema: &Schema) -> Vec<Value> {
    let mut values = Vec::from([f64::NAN, f64::INFINITY, 1e300, -1e300].map(Value::from));
    values.push(i64::MIN.into());
    if schema["type"] != "string" || schema.get("enum").is_some() {
        values.push("?".into());
    }
    if let Some((least, most)) = schema["minimum"].as_f64().zip(schema["maximum"].as_f64()) {
        if schema["type"] == "integer" {
            values.extend([Value::from(-1), 0.5.into()]);
            values.extend((most as i64).checked_add(1).map(Value::from));
        } else {
            values.extend([least - 1e-4, most + 1e-4].map(Value::from));
        }
    }
    values
}

#[test]
fn a_bad_value_in_any_key_is_refused_by_the_keys_name() {
    let (samples, schema) = (samples(), super::document());
    // A key may clash with another in one sample, and be refused for that; it must be named in some sample.
    let (mut faults, mut unnamed, mut named) = (Vec::new(), BTreeMap::new(), BTreeSet::new());
    for place in all_places(&samples, &schema) {
        let keys = match place.schema["properties"].as_object() {
            Some(keys) => {
                let taken = place.reader_keys();
                let is_taken = |key: &str| taken.contains(&key.replace("_kn", "_mps"));
                keys.iter()
                    .map(|(key, schema)| (key.as_str(), schema))
                    .filter(|(key, _)| is_taken(key))
                    .collect()
            }
            None => vec![("0", &place.schema["items"])],
        };
        for (key, schema) in keys {
            let path = format!("{}{key}", place.prefix);
            for value in bad_values(schema) {
                let (trial, told) =
                    ((identity(place.schema), key, value.to_string()), format!("{path} = {value}"));
                match place.objection(key, value) {
                    None => faults.push(format!("{told} is accepted")),
                    Some(objection) if objection.starts_with(&format!("{path}: ")) => {
                        faults.extend(
                            choices_differ(schema, &objection)
                                .then(|| format!("the schema's choices differ from {objection}")),
                        );
                        named.insert(trial);
                    }
                    Some(objection) => {
                        drop(unnamed.insert(trial, format!("{told} is not named by: {objection}")))
                    }
                }
            }
        }
    }
    faults.extend(unnamed.into_iter().filter(|(trial, _)| !named.contains(trial)).map(|(_, fault)| fault));
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(named.len() > 1000, "only {} values were tried", named.len());
}

/// Whether the reader lists other choices than the schema does.
fn choices_differ(schema: &Schema, objection: &str) -> bool {
    let wanted = objection.split(", found").next().unwrap_or_default();
    let listed = wanted.split('"').skip(1).step_by(2);
    forms(schema)[0]["enum"]
        .as_array()
        .is_some_and(|choices| !listed.eq(choices.iter().filter_map(Schema::as_str)))
}

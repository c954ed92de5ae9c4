//! The pieces of JSON Schema that mission keys are described with.

use std::ops::RangeInclusive;

use serde_json::{Map, Value, json};

use crate::mission::document::in_knots;

/// A key's name, its meaning, and what it may hold.
pub type Key = (&'static str, &'static str, Value);

/// Each `_mps` key brings its twin in knots.
pub fn table(keys: impl IntoIterator<Item = Key>) -> Value {
    let mut properties = Map::new();
    for (name, meaning, mut schema) in keys {
        schema["description"] = meaning.into();
        let range = schema["minimum"].as_f64().zip(schema["maximum"].as_f64());
        if let Some((stem, (least, most))) = name.strip_suffix("_mps").zip(range) {
            let mut twin = number(in_knots(least..=most));
            twin["description"] = meaning.into();
            properties.insert(format!("{stem}_kn"), twin);
        }
        properties.insert(name.into(), schema);
    }
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

/// `table`, which must have each of `keys`. A speed may be in either unit, but not in both.
pub fn requiring(keys: &[&str], mut table: Value) -> Value {
    for key in keys {
        match key.strip_suffix("_mps") {
            Some(stem) => table = requiring_one_of([&[key], &[&format!("{stem}_kn")]], table),
            None => {
                table["required"] =
                    table["required"].as_array().into_iter().flatten().cloned().chain([json!(key)]).collect()
            }
        }
    }
    table
}

/// `table`, which must have all the keys of one set. It can have only one such choice.
pub fn requiring_one_of(sets: [&[&str]; 2], mut table: Value) -> Value {
    table["oneOf"] = sets.iter().map(|keys| json!({ "required": keys })).collect();
    table
}

pub fn list(lengths: RangeInclusive<usize>, item: Value) -> Value {
    json!({ "type": "array", "minItems": lengths.start(), "maxItems": lengths.end(), "items": item })
}

pub fn number(range: RangeInclusive<f64>) -> Value {
    json!({ "type": "number", "minimum": range.start(), "maximum": range.end() })
}

pub fn whole(most: u64) -> Value {
    json!({ "type": "integer", "minimum": 0, "maximum": most })
}

pub fn choice(names: &[&str]) -> Value {
    json!({ "type": "string", "enum": names })
}

pub fn text() -> Value {
    json!({ "type": "string" })
}

pub fn flag() -> Value {
    json!({ "type": "boolean" })
}

pub fn either(one: Value, other: Value) -> Value {
    json!({ "anyOf": [one, other] })
}

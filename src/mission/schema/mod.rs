//! Makes the JSON Schema of a mission file, for editors, from the declarations of the keys.
//!
//! The reader refuses more than the schema does: it narrows some ranges by other keys, and it requires some keys
//! only in some cases.

#[cfg(test)]
mod tests;

use serde_json::{Map, Value, json};

use super::keys::{AllowedValues, KeySpec, MissionTable, Number, name_in_knots};
use super::load::ROOT;

/// The whole schema, as `consort schema` prints it.
pub fn document() -> Value {
    let mut schema = table_schema(ROOT);
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = "consort mission".into();
    schema
}

fn value_schema(allowed: &AllowedValues) -> Value {
    match allowed {
        AllowedValues::Number(number) => number_schema(*number),
        AllowedValues::Integer { max } => json!({ "type": "integer", "minimum": 0, "maximum": max }),
        AllowedValues::Flag => json!({ "type": "boolean" }),
        AllowedValues::Text => json!({ "type": "string" }),
        AllowedValues::OneOf(names) => json!({ "type": "string", "enum": names }),
        AllowedValues::List { lengths, element } => json!({
            "type": "array",
            "minItems": lengths.start(),
            "maxItems": lengths.end(),
            "items": value_schema(element),
        }),
        AllowedValues::Table(table) => table_schema(*table),
        AllowedValues::OrTable { plain, table } => {
            json!({ "anyOf": [value_schema(plain), table_schema(*table)] })
        }
    }
}

fn number_schema(Number { min, max }: Number) -> Value {
    json!({ "type": "number", "minimum": min, "maximum": max })
}

fn table_schema(table: MissionTable) -> Value {
    let mut properties = Map::new();
    let mut required = Vec::new();
    let mut alternatives = Vec::new();
    for keys in table.alternatives {
        alternatives.push(json!({ "required": Vec::from_iter(keys.iter().map(|key| key.name())) }));
    }
    for key in table.keys().map(|key| key.spec()) {
        properties.insert(key.name.into(), with_description(value_schema(&key.allowed), description(&key)));
        if let (AllowedValues::Number(speed), Some(knots_name)) = (&key.allowed, name_in_knots(key.name)) {
            if key.is_required {
                // A required speed may be in either unit, but not in both.
                assert!(alternatives.is_empty(), "{} needs a second oneOf in its table", key.name);
                alternatives = vec![json!({ "required": [key.name] }), json!({ "required": [knots_name] })];
            }
            let description = format!("{}. This is `{}` in knots.", without_links(key.description), key.name);
            properties.insert(knots_name, with_description(number_schema(speed.in_knots()), description));
        } else if key.is_required {
            required.push(key.name);
        }
    }
    let mut schema = json!({ "type": "object", "properties": properties, "additionalProperties": false });
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    if !alternatives.is_empty() {
        schema["oneOf"] = alternatives.into();
    }
    schema
}

fn with_description(mut schema: Value, description: String) -> Value {
    schema["description"] = description.into();
    schema
}

fn description(key: &KeySpec) -> String {
    match &key.default {
        Some(default) => without_links(&format!("{}. If not given: {default}.", key.description)),
        None => without_links(&format!("{}.", key.description)),
    }
}

/// Replaces each Markdown link by its text, because an editor cannot follow a link into the manual.
fn without_links(markdown: &str) -> String {
    let mut text = markdown.to_string();
    while let Some((before, after)) = text.split_once("](")
        && let Some((start, label)) = before.rsplit_once('[')
        && let Some((_, end)) = after.split_once(')')
    {
        text = format!("{start}{label}{end}");
    }
    text
}

//! The JSON Schema of a case file, made from the table of keys.

use serde_json::{Map, Value, json};

use super::build::law::{TYPE_NAMES, accepts};
use super::keys::{CASE, LAW};
use super::kind::{Key, Kind};
use super::sweep_keys::RANGE;
use super::units::Dimension;

/// The JSON Schema (draft 7) of a case file, with which editors complete and check keys.
pub fn schema() -> Value {
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "shearlag case",
        "description": "A bare number is in N, mm and MPa; a string may carry a unit.",
        "not": { "anyOf": [
            { "required": ["joint", "beam"] },
            { "required": ["joint", "tie"] },
            { "required": ["beam", "tie"] },
        ] },
        // A sweep or a table of specimens may give any key of the case, and so may a fit's rows.
        "if": { "anyOf": [
            { "required": ["sweep"] },
            { "required": ["specimens"] },
            { "required": ["scatter"] },
            { "required": ["find"] },
            { "required": ["fit"], "properties": { "fit": { "required": ["peaks"] } } },
        ] },
        "else": { "allOf": [
            { "anyOf": [{ "required": ["joint"] }, { "required": ["beam"] }, { "required": ["tie"] }] },
            required(Kind::Table(CASE)),
        ] },
    });
    if let (Some(schema), Value::Object(table)) = (schema.as_object_mut(), table(CASE)) {
        schema.extend(table);
    }
    schema
}

fn table(keys: &'static [Key]) -> Value {
    let properties: Map<String, Value> = keys
        .iter()
        .map(|key| (key.name.to_owned(), property(key)))
        .collect();
    let mut table = json!({
        "type": "object",
        "properties": properties,
        "additionalProperties": false,
    });
    if std::ptr::eq(keys, LAW) {
        table["allOf"] = TYPE_NAMES.iter().map(|name| keys_of_law(name)).collect();
    } else if ["file", "name"].iter().all(|name| has(keys, name)) && !has(keys, "value") {
        // Data must be given, unless a formula can stand in for them.
        table["oneOf"] = json!([{ "required": ["file"] }, { "required": ["data"] }]);
    }
    table
}

fn has(keys: &[Key], name: &str) -> bool {
    keys.iter().any(|key| key.name == name)
}

/// The keys that a value of this kind must have, at any depth; null if there are none.
fn required(kind: Kind) -> Value {
    match kind {
        Kind::List(item) => match required(*item) {
            Value::Null => Value::Null,
            items => json!({ "items": items }),
        },
        Kind::Table(keys) => {
            let names: Vec<_> = keys
                .iter()
                .filter(|key| key.required)
                .map(|key| key.name)
                .collect();
            let within: Map<String, Value> = (keys.iter())
                .map(|key| (key.name.to_owned(), required(key.kind)))
                .filter(|(_, schema)| !schema.is_null())
                .collect();
            match names.is_empty() && within.is_empty() {
                true => Value::Null,
                false => json!({ "required": names, "properties": within }),
            }
        }
        _ => Value::Null,
    }
}

/// A pattern for any of the words in any letter case. The patterns of JSON Schema have no flag for that.
fn any_case(words: &[&str]) -> String {
    let letter = |c: char| format!("[{c}{}]", c.to_ascii_uppercase());
    let spelt = |c: char| match c {
        '.' => "\\.".to_owned(),
        c if c.is_ascii_lowercase() => letter(c),
        c => c.to_string(),
    };
    let words: Vec<String> = words
        .iter()
        .map(|word| word.chars().map(spelt).collect())
        .collect();
    format!("^({})$", words.join("|"))
}

fn keys_of_law(name: &str) -> Value {
    let keys: Vec<_> = LAW
        .iter()
        .map(|key| key.name)
        .filter(|key| accepts(name, key))
        .collect();
    json!({
        "if": { "properties": { "type": { "pattern": any_case(&[name]) } }, "required": ["type"] },
        "then": { "propertyNames": { "enum": keys } },
    })
}

fn property(key: &Key) -> Value {
    let mut property = value(key.kind);
    property["description"] = match key.kind {
        Kind::Quantity(dimension) if dimension != Dimension::Ratio => {
            format!("{} ({})", key.meaning, dimension.unit()).into()
        }
        _ => key.meaning.into(),
    };
    property
}

fn value(kind: Kind) -> Value {
    match kind {
        Kind::Quantity(_) | Kind::AnyQuantity => {
            json!({ "type": ["number", "string"], "pattern": "^\\s*[-+−]?\\.?[0-9]" })
        }
        Kind::Count => json!({ "type": "integer", "minimum": 1 }),
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Text | Kind::Unit(_) => json!({ "type": "string" }),
        Kind::Word(words) => json!({
            "type": "string",
            "anyOf": [{ "enum": words }, { "pattern": any_case(words) }],
        }),
        Kind::Either(kinds, _) => json!({ "anyOf": kinds.map(value) }),
        Kind::Pair(kinds, _) => {
            json!({ "type": "array", "items": kinds.map(value), "minItems": 2, "maxItems": 2 })
        }
        Kind::List(item) => json!({ "type": "array", "items": value(*item) }),
        Kind::Table(keys) => table(keys),
        Kind::Named(item) => json!({ "type": "object", "additionalProperties": value(*item) }),
        Kind::Open(keys) => {
            let mut open = table(keys);
            open["additionalProperties"] = json!({
                "description": "A case key, with a list of values or a range",
                "anyOf": [{ "type": "array" }, table(RANGE), { "type": "object" }],
            });
            open
        }
        Kind::Unchecked => json!({}),
    }
}

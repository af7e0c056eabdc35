//! Mutates JSON as JSON, with the words of the schemas. Mutated as bytes, hardly any input gets past the parser.

use std::sync::LazyLock;

use fastrand::Rng;
use serde_json::{Map, Value, json};

/// Those that mean something to geometry, and those at the ends of floating point.
const NUMBERS: [f64; 16] = [0., 1., 2., 3., 0.5, 10., 45., 90., 180., 360., 1e-7, 1e-14, 1e-300, 1e6, 1e12, 1e300];

/// What the schemas of a design and a sketch define, and those two themselves.
static DEFINITIONS: LazyLock<Map<String, Value>> = LazyLock::new(|| {
    let schemas = [include_str!("../protocol/design.schema.json"), include_str!("../protocol/sketch.schema.json")];
    let definitions = schemas.into_iter().flat_map(|text| {
        let schema: Value = serde_json::from_str(text).unwrap();
        let inner = schema["definitions"].as_object().unwrap().clone();
        inner.into_iter().chain([(schema["title"].to_string(), schema)])
    });
    definitions.collect()
});

/// For `fuzz_mutator!`. What is not JSON is mutated as bytes, and so is one input in ten.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut rng = Rng::with_seed(seed.into());
    let mutated = serde_json::from_slice(&data[..size]).ok().filter(|_| rng.u8(..10) > 0).map(|mut root: Value| {
        (0..rng.u8(1..=3)).for_each(|_| change_one(&mut root, &mut rng));
        root.to_string()
    });
    match mutated.filter(|text| text.len() <= most) {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, most),
    }
}

fn change_one(root: &mut Value, rng: &mut Rng) {
    let nodes = nodes(root);
    let node = &nodes[rng.usize(..nodes.len())];
    let Some(changed) = changed(node, &nodes, rng) else { return };
    // A joint gives its point twice, and stays assembled only if both change.
    let is_everywhere = node.value.is_array() && rng.bool();
    let places = nodes.iter().filter(|other| other.place == node.place || (is_everywhere && other.value == node.value));
    for place in places.map(|node| node.place.clone()).collect::<Vec<_>>() {
        root.pointer_mut(&place).into_iter().for_each(|value| value.clone_from(&changed));
    }
}

struct Node<'a> {
    /// A JSON pointer.
    place: String,
    /// The nearest key above it.
    key: &'a str,
    value: &'a Value,
}

fn nodes(root: &Value) -> Vec<Node<'_>> {
    let (mut found, mut pending) = (Vec::new(), vec![Node { place: String::new(), key: "", value: root }]);
    while let Some(node) = pending.pop() {
        let (place, key) = (&node.place, node.key);
        let items = node.value.as_array().into_iter().flatten().enumerate();
        pending.extend(items.map(|(index, value)| Node { place: format!("{place}/{index}"), key, value }));
        let fields = node.value.as_object().into_iter().flatten();
        pending.extend(fields.map(|(key, value)| Node { place: format!("{place}/{key}"), key, value }));
        found.push(node);
    }
    found
}

fn changed(node: &Node, nodes: &[Node], rng: &mut Rng) -> Option<Value> {
    let is_alike = |other: &&Node| other.key == node.key && other.value.is_array() == node.value.is_array();
    let alike = rng.choice(nodes.iter().filter(is_alike).collect::<Vec<_>>())?.value.clone();
    Some(match node.value {
        Value::String(_) => match DEFINITIONS.values().map(words).find(|words| words.contains(&node.value)) {
            Some(words) => rng.choice(words)?.clone(),
            None => alike,
        },
        _ if rng.u8(..4) == 0 => alike,
        Value::Number(old) => number(old.as_f64()?, rng),
        Value::Array(items) if items.iter().all(Value::is_number) => {
            let (mut items, index) = (items.clone(), rng.choice(0..items.len())?);
            items[index] = number(items[index].as_f64()?, rng);
            items.into()
        }
        Value::Array(items) => {
            let (mut items, [from, to]) = (items.clone(), [(); 2].map(|()| rng.usize(..items.len())));
            match rng.u8(..3) {
                0 => drop(items.remove(from)),
                1 => items.swap(from, to),
                _ => items.insert(to + 1, renamed(items[from].clone(), rng)),
            }
            items.into()
        }
        Value::Object(fields) => with_a_key_toggled(fields.clone(), rng)?.into(),
        other => (other != true).into(),
    })
}

fn number(old: f64, rng: &mut Rng) -> Value {
    let special = NUMBERS[rng.usize(..NUMBERS.len())] * if rng.bool() { 1.0 } else { -1.0 };
    let new = [special, special.abs(), old + special, old * special, old + rng.f64() - 0.5][rng.usize(..5)];
    // A count must not be written with a point.
    if new == f64::from(new as i32) { json!(new as i32) } else { json!(new) }
}

fn renamed(mut item: Value, rng: &mut Rng) -> Value {
    if let Some(Value::String(id)) = item.get_mut("id") {
        id.push(rng.lowercase());
    }
    item
}

/// Adds or removes an optional key of a schema that the object fits.
fn with_a_key_toggled(mut fields: Map<String, Value>, rng: &mut Rng) -> Option<Map<String, Value>> {
    let fits = |schema: &&Value| fields.keys().all(|key| schema["properties"].get(key).is_some());
    let Some(schema) = rng.choice(DEFINITIONS.values().filter(fits).collect::<Vec<_>>()) else {
        fields.remove(&rng.choice(fields.keys())?.clone());
        return Some(fields);
    };
    let (key, property) = rng.choice(schema["properties"].as_object()?)?;
    let is_required = schema["required"].as_array().is_some_and(|keys| keys.contains(&json!(key)));
    if !is_required && fields.remove(key).is_none() {
        fields.insert(key.clone(), example(property, rng));
    }
    Some(fields)
}

/// The members of an enum, or none.
fn words(schema: &Value) -> Vec<&Value> {
    let described = schema["oneOf"].as_array().into_iter().flatten().map(|member| &member["const"]);
    schema["enum"].as_array().into_iter().flatten().chain(described).collect()
}

/// No definition holds itself, so this recurses only as deep as the schemas are.
fn example(schema: &Value, rng: &mut Rng) -> Value {
    let inner = schema.get("anyOf").or(schema.get("allOf")).map_or(schema, |choices| &choices[0]);
    let name = inner["$ref"].as_str().and_then(|path| path.rsplit('/').next());
    let schema = name.map_or(inner, |name| &DEFINITIONS[name]);
    match schema["type"].get(0).unwrap_or(&schema["type"]).as_str() {
        Some("boolean") => true.into(),
        Some("number" | "integer") => number(1.0, rng),
        Some("array") => {
            (0..schema["maxItems"].as_u64().unwrap_or(1)).map(|_| example(&schema["items"], rng)).collect()
        }
        Some("object") => {
            let is_required = |key: &str| schema["required"].as_array().is_some_and(|keys| keys.contains(&json!(key)));
            let properties = schema["properties"].as_object().into_iter().flatten();
            let chosen: Vec<_> = properties.filter(|(key, _)| is_required(key) || rng.bool()).collect();
            chosen.into_iter().map(|(key, property)| (key.clone(), example(property, rng))).collect()
        }
        _ => rng.choice(words(schema)).cloned().unwrap_or(json!("a")),
    }
}

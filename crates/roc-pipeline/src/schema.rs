//! A JSON Schema of each kind of artifact file, generated from its type.

use crate::store::{Artifact, FORMAT, VERSION};
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Value, json};

/// The kind of an artifact, and the schema of its JSON file.
pub(crate) fn of<A: Artifact + JsonSchema>() -> (&'static str, Value) {
    let mut generator = SchemaGenerator::default();
    let data = generator.subschema_for::<A>();
    let schema = json!({
        "$schema": generator.settings().meta_schema,
        "title": format!("A roc artifact of the kind {}", A::KIND),
        "type": "object",
        "properties": {
            "format": { "const": FORMAT },
            "version": { "const": VERSION },
            "kind": { "const": A::KIND },
            "data": data,
        },
        "required": ["format", "version", "kind", "data"],
        "$defs": generator.take_definitions(true),
    });
    (A::KIND, without_examples(schema))
}

/// Cuts each description where its Rust example starts.
fn without_examples(mut schema: Value) -> Value {
    let definitions = schema["$defs"].as_object_mut().into_iter().flat_map(|all| all.values_mut());
    for description in definitions.filter_map(|each| each.get_mut("description")) {
        let prose = description.as_str().and_then(|text| text.split("\n\n```").next());
        *description = prose.into();
    }
    schema
}

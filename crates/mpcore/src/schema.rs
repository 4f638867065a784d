//! JSON Schemas of the values that are written as text.

use crate::{Ball, Curve, Gaussian, Mag};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use std::borrow::Cow;

macro_rules! as_text {
    ($($value:ident: $description:literal),* $(,)?) => {
        $(impl JsonSchema for $value {
            fn schema_name() -> Cow<'static, str> {
                stringify!($value).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!({ "type": "string", "description": $description })
            }
        })*
    };
}

as_text! {
    Curve: "A squarefree polynomial in z and w.",
    Gaussian: "An exact number, such as 14, -5/2 or 1/2+3*I.",
    Mag: "A bound that is not negative: m*2^e with integers m and e, a decimal, or inf.",
}

impl JsonSchema for Ball {
    fn schema_name() -> Cow<'static, str> {
        "Ball".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        crate::numbers::ball::Stored::json_schema(generator)
    }
}

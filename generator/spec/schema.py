"""The JSON Schema that gives editors completion."""

import json

from .keys import SPEC, Schema, Shape, Table


def json_schema() -> str:
    definitions: dict[str, Schema] = {}

    def convert(value: Schema | Shape | Table | tuple[Schema | Shape | Table, ...]) -> Schema:
        if isinstance(value, tuple):
            return {"anyOf": [convert(choice) for choice in value]}
        if isinstance(value, Table):
            return {"type": ["object", "null"], "additionalProperties": convert(value.value)}
        if isinstance(value, Shape):
            name = value.noun.replace(" ", "_")
            definitions[name] = define(value)
            return {"$ref": f"#/definitions/{name}"}
        return value

    def define(shape: Shape) -> Schema:
        required = [name for name, key in shape.keys.items() if key.required]
        mapping = {
            "type": "object" if required else ["object", "null"],
            "properties": {
                name: {"description": key.help, **convert(key.value)}
                for name, key in shape.keys.items()
            },
            "required": required,
            "additionalProperties": False,
        }
        if shape.shorthand:
            return {"anyOf": [mapping, convert(shape.keys[shape.shorthand].value)]}
        return mapping

    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "firmgen spec",
        **define(SPEC),
        "definitions": definitions,
    }
    return json.dumps(schema, indent=2) + "\n"

# SPDX-License-Identifier: GPL-2.0
"""Usage: schemas.py standard.yaml BINDING.yaml...

Prints the bindings as the tables of schema.h. A keyword that it does not know stops the build, so
that "tvchips check" cannot fall behind a binding. The schema language has no keywords for a
supply's range or a bus's speed, so those are read from the descriptions.
"""
import copy
import json
import re
import sys
from typing import Any, Optional

import yaml  # type: ignore

Schema = dict[str, Any]

TYPES = "/schemas/types.yaml#/definitions/"
KINDS = {"flag": "FLAG", "uint32": "UNSIGNED", "int32": "SIGNED", "string": "STRING",
         "phandle": "PHANDLE"}
# dt-schema gives these their types by name.
BY_NAME = [
    (r"compatible|.*-names", "string-array"),
    (r"label", "string"),
    (r"(gpio|interrupt)-controller", "flag"),
    (r".*-supply", "phandle"),
    (r"reg|#.*-cells|clock-frequency|.*-(hz|microvolt|percent|ns|us|ms)", "uint32"),
]
SPECIFIERS = [(r"(.*-)?gpios?", "#gpio-cells"), (r"clocks", "#clock-cells"),
              (r"mux-controls", "#mux-control-cells")]
LIMITS = {"UNSIGNED": (0, 2**32 - 1), "SIGNED": (-2**31, 2**31 - 1)}
MANY = 2**16

WORDS = {"$id", "$schema", "title", "maintainers", "description", "examples", "default",
         "deprecated"}
OF_NODE = WORDS | {"type", "properties", "patternProperties", "required", "dependencies", "anyOf",
                   "additionalProperties", "unevaluatedProperties", "is_bus", "excludes"}
OF_VALUE = WORDS | {"$ref", "type", "const", "enum", "minimum", "maximum", "minItems", "maxItems",
                    "items"}
VOLTS = re.compile(r"([\d.]+) V to ([\d.]+) V")
BUS_SPEED = re.compile(r"bus\s+runs\s+at\s+(\d+)\s+kHz\s+at\s+most")


class Unknown(Exception):
    """What a binding has that the tables cannot express."""


def only(schema: Schema, known: set[str]) -> None:
    if set(schema) - known:
        raise Unknown(f"the keyword {min(set(schema) - known)}")


def merge(into: Schema, more: Schema) -> None:
    for key, value in more.items():
        if isinstance(value, dict) and isinstance(into.get(key), dict):
            merge(into[key], value)
        elif key == "required":
            into[key] = into.get(key, []) + value
        else:
            into[key] = copy.deepcopy(value)


def choices(schema: Schema) -> list[Any]:
    if "oneOf" in schema:
        return [value for option in schema["oneOf"] for value in choices(option)]
    if "contains" in schema:
        return choices(schema["contains"])
    return [schema["const"]] if "const" in schema else list(schema.get("enum", []))


def branch(condition: Schema, then: Schema, otherwise: Schema, compatible: str) -> Schema:
    """A condition may ask for the compatible, or let one property forbid others."""
    if "required" in condition:
        only(condition, {"required"})
        only(then, {"properties"})
        if otherwise or len(condition["required"]) > 1 or any(then["properties"].values()):
            raise Unknown("this condition")
        return {"excludes": dict.fromkeys(then["properties"], condition["required"][0])}
    only(condition, {"properties"})
    only(condition["properties"], {"compatible"})
    return then if compatible in choices(condition["properties"]["compatible"]) else otherwise


def array(kind: str, items: list[str]) -> str:
    return f"(const {kind}[]){{ {', '.join(items)} }}"


def strings(words: list[str]) -> str:
    return array("char *const", [*map(json.dumps, words), "NULL"])


def record(fields: dict[str, Any]) -> str:
    return "{ " + ", ".join(f".{key} = {str(value).lower() if value is True else value}"
                            for key, value in fields.items() if value) + " }"


def by_name(table: list[tuple[str, str]], name: str) -> Optional[str]:
    return next((value for pattern, value in table if re.fullmatch(pattern, name)), None)


def type_of(name: str, schema: Schema) -> Optional[str]:
    if schema.get("type") == "boolean":
        return "flag"
    if "$ref" in schema:
        return str(schema["$ref"]).removeprefix(TYPES)
    return by_name(BY_NAME, name)


def value_fields(name: str, schema: Schema) -> dict[str, Any]:
    only(schema, OF_VALUE)
    kind, cells = type_of(name, schema), by_name(SPECIFIERS, name)
    items = schema.get("items", schema)
    listed = isinstance(items, list)
    each = items if listed else [items]
    most = schema.get("maxItems", len(each) if listed or "-array" not in (kind or "") else MANY)
    fields = {"items": f"{{ {schema.get('minItems', len(each))}, {most} }}"}
    if cells:
        return fields | {"type": "RULE_SPECIFIERS", "cells": json.dumps(cells)}
    if not kind and name != "interrupts" and set(schema) - WORDS:
        raise Unknown(f"{name} without a type")
    if not kind:
        return {"type": "RULE_ANY"}
    if kind.removesuffix("-array") not in KINDS:
        raise Unknown(f"the type {kind}")

    kind = KINDS[kind.removesuffix("-array")]
    fields["type"] = f"RULE_{kind}"
    for item in each:
        only(item, OF_VALUE)
    allowed = [value for item in each for value in choices(item)]
    if kind == "STRING" and allowed:
        fields["words"] = strings(allowed)
    if kind in LIMITS:
        least, most = LIMITS[kind]
        ranges = [f"{{ {item.get('minimum', least)}, {item.get('maximum', most)} }}"
                  for item in each]
        fields |= {"ranges": array("struct range", ranges), "num_ranges": str(len(each))}
    if kind in LIMITS and allowed:
        fields |= {"numbers": array("long long", list(map(str, allowed))),
                   "num_numbers": str(len(allowed))}
    if name.endswith("-supply") and "description" in schema:
        volts = VOLTS.match(schema["description"])
        if not volts:
            raise Unknown(f"{name}, whose description does not begin with 'MIN V to MAX V'")
        least, most = (round(float(limit) * 1e6) for limit in volts.groups())
        fields["microvolts"] = f"{{ {least}, {most} }}"
    return fields


class Tables:
    def __init__(self, standard: Schema) -> None:
        self.standard = standard
        self.names: dict[str, str] = {}

    def resolved(self, schema: Schema, compatible: str) -> Schema:
        """A node's schema with its $ref, its allOf and its conditions worked in."""
        whole: Schema = {}
        own = dict(schema)
        if reference := own.pop("$ref", None):
            merge(whole, self.resolved(self.standard["references"][reference], compatible))
            whole["is_bus"] = "i2c-controller" in reference
        parts = own.pop("allOf", [])
        if "if" in own:
            chosen = branch(own.pop("if"), own.pop("then"), own.pop("else", {}), compatible)
            parts = [*parts, chosen]
        merge(whole, own)
        for part in parts:
            merge(whole, self.resolved(part, compatible))
        return whole

    def rule(self, name: str, schema: Any, is_pattern: bool) -> dict[str, Any]:
        fields = {"name": json.dumps(name), "is_pattern": is_pattern}
        if schema is False:
            return fields | {"type": "RULE_FORBIDDEN"}
        if schema is True and is_pattern:
            return fields | {"type": "RULE_ANY"}
        if schema is True or name == "compatible":
            schema = {}
        if schema.get("type") == "object" or schema.get("$ref") in self.standard["references"]:
            return fields | {"type": "RULE_NODE", "node": "&" + self.table(schema)}
        return fields | value_fields(name, schema)

    def table(self, schema: Schema, compatible: str = "", is_standard: bool = False) -> str:
        """Prints a node's table, unless an equal one is there, and returns its name."""
        schema = self.resolved(schema, compatible)
        only(schema, OF_NODE)
        merge(schema, self.standard["common"])
        if "interrupts" in schema["properties"]:
            schema["properties"] |= {"interrupt-parent": True, "interrupts-extended": True}

        rules = [record({"name": json.dumps(name), "instead": json.dumps(instead)})
                 for name, instead in self.standard["older"].get(compatible, {}).items()]
        for key in "properties", "patternProperties":
            for name, value in schema[key].items():
                needs = schema.get("dependencies", {}).get(name, [])
                rival = schema.get("excludes", {}).get(name)
                if len(needs) > 1:
                    raise Unknown(f"several dependencies of {name}")
                if needs and schema["properties"][needs[0]] is False:
                    value = False
                rules.append(record(self.rule(name, value, key != "properties") | {
                    "required": name in schema.get("required", []),
                    "needs": needs and json.dumps(needs[0]), "rival": rival and json.dumps(rival)}))
        for option in schema.get("anyOf", []):
            only(option, {"required"})
        any_of = [name for option in schema.get("anyOf", []) for name in option["required"]]
        speed = BUS_SPEED.search(schema.get("description", ""))
        text = record({
            "compatible": compatible and json.dumps(compatible),
            "rules": array("struct rule", [f"\n\t{rule}" for rule in [*rules, "{ }"]]),
            "any_of": any_of and strings(any_of), "max_bus_hz": speed and f"{speed[1]}000",
            "is_standard": is_standard, "is_open": schema.get("additionalProperties") is True,
            "is_bus": schema.get("is_bus")})
        if text not in self.names:
            self.names[text] = f"schema_{len(self.names)}"
            print(f"static const struct schema {self.names[text]} = {text};")
        return self.names[text]


def read(path: str) -> Schema:
    with open(path, encoding="utf-8") as file:
        return dict(yaml.safe_load(file))


def main(standard: str, *own: str) -> None:
    tables, names = Tables(read(standard)), []
    bindings = [(path, read(path)) for path in own]
    for path, binding in bindings + [(standard, each) for each in tables.standard["bindings"]]:
        try:
            names += [tables.table(binding, compatible, path == standard)
                      for compatible in choices(binding["properties"]["compatible"])]
        except Unknown as error:
            sys.exit(f"{path}: {sys.argv[0]} has no table for {error}")
    print(f"const struct schema *const schemas[] = {{ &{', &'.join(names)}, NULL }};")


if __name__ == "__main__":
    main(*sys.argv[1:])

import json
import re

import jsonschema
import pytest

from hydro.readers.row_samples import LONGEST_PREFIX
from hydro.readers.spellings import with_spellings
from support.mutations import as_an_editor_loads
from support.projects import PROJECTS, ROOT, command, near, results_of

STORED = ROOT / "tests" / "files" / "format-1"
EXAMPLES = [*(p for p in sorted(PROJECTS.glob("*.yaml")) if ".lock" not in p.name), STORED / "everything.yaml"]


def schema(name):
    return json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8"))


def as_an_editor_reads(path):
    return as_an_editor_loads(path.read_text(encoding="utf-8"))


def undescribed(node, path=()):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        if path[-1:] == ("properties",) and "description" not in value:
            yield (*path, key)
        if key != "allOf":  # rules between keys that are described elsewhere
            yield from undescribed(value, (*path, key))


@pytest.mark.parametrize("name", ["project", "results", "lock"])
def test_a_schema_is_valid_and_describes_every_key(name):
    jsonschema.validators.validator_for(schema(name)).check_schema(schema(name))
    assert list(undescribed(schema(name))) == []
    assert json.loads(command("schema", *([name] if name != "project" else [])).stdout) == schema(name)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_examples_and_their_results_fit_the_schemas(path):
    jsonschema.validate(as_an_editor_reads(path), schema("project"))
    jsonschema.validate(results_of(path), schema("results"))


@pytest.mark.parametrize("name", ["project", "lock"])
def test_a_schema_has_every_spelling(name):
    text = (ROOT / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8")
    is_complete = with_spellings(text) == text
    assert is_complete, "Run `python docs/generate.py`."


def parts_of(node):
    yield node
    inner = [*node.get("properties", {}).values(), *node.get("$defs", {}).values()]
    inner += [*node.get("anyOf", ()), *node.get("prefixItems", ()), node.get("items"), node.get("additionalProperties")]
    for part in filter(None, inner):
        yield from parts_of(part)


@pytest.mark.parametrize("name", ["project", "lock"])
def test_a_schema_uses_only_keywords_that_are_sampled_and_worded(name):
    """Another needs a case in `readers/row_samples.py`, and a finding in `readers/schema_findings.py`."""
    known = {"$schema", "$defs", "$ref", "title", "description", "type", "enum", "anyOf", "allOf"}
    known |= {"properties", "additionalProperties", "propertyNames", "required"}
    known |= {"items", "prefixItems", "minItems", "maxItems"}
    known |= {"minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"}
    whole = schema(name)
    whole["$defs"] = {key: part for key, part in whole["$defs"].items() if not key.startswith("spelled-")}
    for part in parts_of(whole):
        generated = {"pattern"} if "x-spellings" in part or "x-table" in part else set()
        assert {key for key in part if not key.startswith("x-")} <= known | generated
        assert len(part.get("prefixItems", ())) <= LONGEST_PREFIX
        assert part.get("$ref", "#/$defs/").startswith("#/$defs/")


def test_the_schema_refuses_what_the_reader_refuses():
    project = as_an_editor_reads(PROJECTS / "ejemplo-4-2.yaml")
    project["network"]["nodes"]["B"]["demnad"] = 1
    with pytest.raises(jsonschema.ValidationError, match="demnad"):
        jsonschema.validate(project, schema("project"))


def leaves(node, path=()):
    if isinstance(node, dict | list):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield from leaves(value, (*path, key))
    else:
        yield path, node


def test_what_format_1_stored_still_opens_whole():
    stored = json.loads((STORED / "everything.results.json").read_text(encoding="utf-8"))
    jsonschema.validate(stored, schema("results"))
    jsonschema.validate(as_an_editor_reads(STORED / "everything.lock.yaml"), schema("lock"))
    today = dict(leaves(results_of(STORED / "everything.yaml")))
    # The stored volumes left out the nodes' own 1.8 L/s. Each L/s needs 33.098 m³, and four hours of reserve.
    for part, per_flow in {"regulation": 33.0984, "reserve": 14.4, "total": 33.0984 + 14.4}.items():
        stored["storage"][part] += 1.8 * per_flow
    for path, value in leaves(stored):
        if path[-1] == "detail" and re.fullmatch(r"M\d+", value):  # a metric bolt now has its length too
            assert re.fullmatch(rf"{value} × \d+", today[path]), path
        elif path[0] != "findings" and path[-1] not in ("iterations", "description"):
            assert today[path] == (near(value, 1e-4) if isinstance(value, float) else value), path

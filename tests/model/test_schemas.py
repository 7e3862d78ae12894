import json

import jsonschema
import pytest
import yaml

from support.projects import PROJECTS, ROOT, command, near, results_of

STORED = ROOT / "tests" / "files" / "format-1"
EXAMPLES = [*(p for p in sorted(PROJECTS.glob("*.yaml")) if ".lock" not in p.name), STORED / "everything.yaml"]


def schema(name):
    return json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8"))


def as_an_editor_reads(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_text(encoding="utf-8")), default=str))


def undescribed(node, path=()):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        if path[-1:] == ("properties",) and "description" not in value:
            yield (*path, key)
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
    for path, value in leaves(stored):
        if path[0] != "findings" and path[-1] not in ("iterations", "description"):
            assert today[path] == (near(value, 1e-4) if isinstance(value, float) else value), path

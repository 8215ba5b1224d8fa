import json

import jsonschema
import pytest
import yaml

from firmgen.spec import keys
from firmgen.spec.schema import json_schema
from pytests.support import ROBOT_SPEC, ROOT

SCHEMA = json.loads(json_schema())


def test_the_committed_schema_is_current():
    assert (ROOT / "spec" / "firmgen.schema.json").read_text() == json_schema()


@pytest.mark.parametrize(
    "path", sorted((ROOT / "spec").rglob("*.yaml")), ids=lambda path: path.stem
)
def test_it_accepts_the_examples_and_the_protocols(path):
    document = yaml.safe_load(path.read_text())
    assert not list(jsonschema.Draft7Validator(SCHEMA).iter_errors(document))


def test_it_refuses_a_misspelt_key():
    document = yaml.safe_load(ROBOT_SPEC.read_text().replace("priority: 3", "prioriti: 3"))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, SCHEMA)


def test_the_reference_covers_every_key():
    page = (ROOT / "docs" / "spec.md").read_text()
    shapes = [shape for shape in vars(keys).values() if isinstance(shape, keys.Shape)]
    assert [key for shape in shapes for key in shape.keys if f"`{key}`" not in page] == []

"""Specs as people save them, and files that are no specs."""

import random
from contextlib import suppress

import pytest
import yaml

from firmgen import emit
from firmgen.errors import FirmgenError
from firmgen.spec import SpecError, load
from pytests.support import ROBOT_SPEC, edited, mistakes, small_spec

TEXT = ROBOT_SPEC.read_text()


@pytest.fixture(scope="module")
def clean_output():
    return emit.render(load(ROBOT_SPEC))


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.encode("utf-16-be"),
        f"# Gr\xfc\xdfe\n{TEXT}".encode("cp1252"),
        TEXT.replace("priority", "Priority").replace("u8", "U8").replace("PD5", "pd5").encode(),
    ],
    ids=["bom", "crlf", "utf-16", "utf-16 without a mark", "code page in a comment", "case"],
)
def test_the_output_is_that_of_the_clean_file(tmp_path, content, clean_output):
    path = tmp_path / "ROBOT.YAML"
    path.write_bytes(content)
    assert emit.render(load(path)) == clean_output


def test_text_in_an_unknown_code_page_is_not_guessed_at(tmp_path):
    path = edited(tmp_path)
    path.write_bytes(TEXT.replace("Walks", "W\xe4lks", 1).encode("cp1252"))
    (mistake,) = mistakes(path)
    assert mistake.mend == "save the file as UTF-8"


def test_words_that_yaml_takes_for_booleans_stay_names(tmp_path):
    enum = "enums: {state: {values: {on: 1, off: 2, no: 3, N: 4, Y: 5, null: 6}}}"
    spec = load(small_spec(tmp_path, "on: state\nno: u8", enum))
    assert [value.name for value in spec.enums[0].values] == ["on", "off", "no", "n", "y", "null"]
    assert [field.name for field in spec.messages[0].body.fields] == ["on", "no"]


def test_anchors_and_merges_work(tmp_path):
    spec = load(small_spec(tmp_path, "a: &a {type: u8, max: 3}\nb: {<<: *a, max: 9}"))
    assert [field.maximum for field in spec.messages[0].body.fields] == [3, 9]


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))
WIDE = ", ".join(f"f{n}: u8" for n in range(2000))
NESTED = "".join(f"  t{n}: {{fields: {{a: t{n + 1}, b: t{n + 1}}}}}\n" for n in range(40))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (BOMB, "limit of 250000 values"),
        ("[" * 100_000, "limit of 32 levels"),
        ("#" * (3 << 20), "limit of 2 MiB"),
        ("a: &a [*a]", "no finished anchor"),
        ("", "the spec is empty"),
        ("just text", "a spec is a mapping"),
        ("a:\n\tb: 1", "not valid YAML"),
        ("format: !!python/name:os.system 1", "has no meaning here"),
        ("\x7fELF\x02\x01", "control character"),
        (TEXT.replace("types:\n", f"types:\n{NESTED}  t40: u8\n"), "limit of 8 levels"),
        (TEXT.replace("max_stops: 10", "max_stops: 4000000000"), "use 1 to 4096"),
        (TEXT.replace("max_stops: 10", "max_stops: 1 << 99999999999"), "`value` cannot be"),
        (TEXT.replace("max_stops: 10", "max_stops: " + "9" * 5000), "limit of 200 characters"),
        (TEXT.replace("instances: robot_count", "instances: 1000000"), "use 1 to 64"),
        (TEXT.replace("depth: 8", "depth: 1000"), "has 65536"),
        (TEXT.replace("types:\n", f"types:\n  wide: {{fields: {{{WIDE}}}}}\n"), "limit of 1024"),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_past_a_limit_or_no_spec_is_refused(tmp_path, content, words):
    path = tmp_path / "spec.yaml"
    path.write_text(content)
    with pytest.raises(FirmgenError, match=f"(?s){path}.*{words}"):
        load(path)


@pytest.mark.parametrize("name", ["missing.yaml", "."])
def test_a_file_that_cannot_be_read_is_named(tmp_path, name):
    with pytest.raises(FirmgenError, match="cannot read it"):
        load(tmp_path / name)


def slots(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from slots(node[key])


def mutated(text, rng):
    document = yaml.safe_load(text)
    everywhere = list(slots(document))
    for node, key in rng.sample(everywhere, rng.randint(1, 3)):
        other, other_key = rng.choice(everywhere)
        with suppress(KeyError, IndexError):
            odd = rng.choice([None, [], {}, -1, 0, 1, 2, 300, "x", True, 1.5, [1, "y"], {"a": 1}])
            value = yaml.safe_load(yaml.safe_dump(other[other_key]))
            choice = rng.randrange(4)
            if choice == 0:
                del node[key]
            else:
                node[other_key if choice == 1 and isinstance(node, dict) else key] = (
                    odd if choice == 2 else value
                )
    return yaml.dump(
        document, Dumper=getattr(yaml, "CSafeDumper", yaml.SafeDumper), sort_keys=False
    )


def test_no_mutation_of_a_spec_ends_in_a_traceback(tmp_path):
    rng, path, refused = random.Random(1), tmp_path / "spec.yaml", 0
    texts = [path.read_text() for path in sorted(ROBOT_SPEC.parent.glob("*.yaml"))]
    for _ in range(200):
        path.write_text(mutated(rng.choice(texts), rng))
        try:
            emit.render_python(load(path))
        except SpecError as error:
            refused += bool(error.mistakes)
    assert 100 < refused < 200

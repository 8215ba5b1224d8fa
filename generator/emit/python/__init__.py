"""The Python back end. Each package gets a copy of `wire/`, which is the same for every spec."""

from functools import cache
from pathlib import Path

from ...plan import Plan
from ...spec import Spec
from ...spec.checksums import checksum_name
from ...spec.names import python_class, python_member
from ..environment import Templates
from ..files import BANNER, Files, copy_files
from ..text import docstring
from . import client, formats


def python_package(spec: Spec) -> str:
    return f"{spec.name}_protocol"


def render(plan: Plan) -> Files:
    folder = f"python/{python_package(plan.spec)}/"
    codec = _templates().fill("python/codec.py.j2", spec=plan.spec, plan=plan)
    return {
        f"{folder}__init__.py": f"# {BANNER}\n{codec}".encode(),
        f"{folder}py.typed": b"",
        **copy_files(Path(__file__).parent, folder, "wire/*.py"),
    }


@cache
def _templates() -> Templates:
    return Templates(
        *(checksum_name, docstring, python_class, python_member),
        *(client.client_class, client.client_method, client.replies_by_request),
        *(formats.bytes_literal, formats.letter, formats.packing, formats.parts_packing),
    )

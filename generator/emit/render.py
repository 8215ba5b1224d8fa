"""Every file that a spec turns into. A new language is one more folder, and one more line here."""

from typing import Literal

from ..plan import Plan
from ..spec import Spec
from ..spec.ends import at_host
from . import c, docs, python
from .c import Kernel
from .files import Files


def render(
    spec: Spec, kernel: Kernel = "bundled", end: Literal["device", "host"] = "device"
) -> Files:
    """Only the C depends on the end. The others speak of both, as the device sees them."""
    plan = Plan(spec)
    own = Plan(at_host(spec)) if end == "host" else plan
    return c.render(own, kernel) | python.render(plan) | docs.render(plan) | c.support(own, kernel)


def render_c(spec: Spec, kernel: Kernel = "bundled") -> Files:
    return c.render(Plan(spec), kernel)


def render_python(spec: Spec) -> Files:
    return python.render(Plan(spec))

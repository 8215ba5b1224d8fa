"""Every file that a spec turns into. A new language is one more folder, and one more line here."""

from ..plan import Plan
from ..spec import Spec
from . import c, docs, python
from .c import Kernel
from .files import Files


def render(spec: Spec, kernel: Kernel = "bundled") -> Files:
    plan = Plan(spec)
    return (
        c.render(plan, kernel) | python.render(plan) | docs.render(plan) | c.support(plan, kernel)
    )


def render_c(spec: Spec, kernel: Kernel = "bundled") -> Files:
    return c.render(Plan(spec), kernel)


def render_python(spec: Spec) -> Files:
    return python.render(Plan(spec))

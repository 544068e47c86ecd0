"""Sphinx configuration. Docstrings follow Sage's style, where backquotes hold mathematics."""

import inspect
import re
import sys
from html import escape

import ziamath
from docutils import nodes

from sage_alcove.internal import is_marked

# isort: split
from sage.misc.cachefunc import CachedMethod

project = "sage_alcove"
author = "The sage_alcove developers"
html_show_copyright = False

extensions = ["sphinx.ext.autodoc"]
html_math_renderer = "svg"
default_role = "math"
exclude_patterns = ["_build"]
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_inherit_docstrings = False
autodoc_typehints = "none"
add_module_names = False
html_theme = "furo"
html_title = "sage_alcove"
html_static_path, html_css_files = ["style.css"], ["style.css"]


def public_signature(app, what, name, obj, options, signature, annotation):
    """Show a parent with the arguments that users pass, which are not those of __init__."""
    call = vars(obj).get("__classcall_private__") if what == "class" else None
    if call is None:
        return None
    shown = list(inspect.signature(call.__func__).parameters.values())[1:]
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in shown])), None


def uncache():
    """Replace Sage's cached methods by their functions, which Sphinx would take for attributes."""
    for name, module in list(sys.modules.items()):
        for cls in vars(module).values() if name.startswith("sage_alcove.") else ():
            if isinstance(cls, type) and cls.__module__ == name:
                for key, value in list(vars(cls).items()):
                    if isinstance(value, CachedMethod):
                        setattr(cls, key, value.__get__(None, cls).f)


def drawn(node, inline):
    """Return a formula as a picture inside the page, which needs no script, font or network."""
    source = " ".join(node.astext().split())
    formula = ziamath.Latex(source, size=17, inline=inline, color="currentColor")
    svg = formula.svg()
    top, height = map(float, re.search(r'viewBox="\S+ (\S+) \S+ (\S+)"', svg).groups())
    style = f"vertical-align: {-(top + height):.1f}px; max-width: 100%"
    return svg.replace(
        "<svg ", f'<svg role="img" aria-label="{escape(source)}" style="{style}" ', 1
    )


def inline_math(writer, node):
    writer.body.append(drawn(node, True))
    raise nodes.SkipNode


def block_math(writer, node):
    writer.body.append(f'<p style="text-align: center">{drawn(node, False)}</p>')
    raise nodes.SkipNode


def is_hidden(app, what, name, obj, skip, options):
    for wrapped in ("func", "f", "__wrapped__"):  # cached properties and methods
        obj = getattr(obj, wrapped, obj)
    return True if is_marked(getattr(obj, "__qualname__", "")) else None


def setup(app):
    uncache()
    app.connect("autodoc-skip-member", is_hidden)
    ziamath.config.svg2 = False  # whole paths, as ids would repeat within a page
    ziamath.config.precision = 1
    app.add_html_math_renderer("svg", (inline_math, None), (block_math, None))
    app.connect("autodoc-process-signature", public_signature)

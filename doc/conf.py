"""Sphinx configuration. Docstrings follow Sage's style, where backquotes hold mathematics."""

import inspect

project = "sage_alcove"
author = "The sage_alcove developers"
html_show_copyright = False

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
exclude_patterns = ["_build"]
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_inherit_docstrings = False
autodoc_typehints = "none"
add_module_names = False
html_theme = "furo"
html_title = "sage_alcove"


def public_signature(app, what, name, obj, options, signature, annotation):
    """Show a parent with the arguments that users pass, which are not those of __init__."""
    call = vars(obj).get("__classcall_private__") if what == "class" else None
    if call is None:
        return None
    shown = list(inspect.signature(call.__func__).parameters.values())[1:]
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in shown])), None


def drop_location(app, what, name, obj, options, lines):
    """Sage puts the file's path before the docstring of a cached method."""
    if lines and lines[0].startswith("File: "):
        del lines[0]


def setup(app):
    app.connect("autodoc-process-docstring", drop_location)
    app.connect("autodoc-process-signature", public_signature)

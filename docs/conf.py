"""Sphinx's settings, for `make site`.

The pages are plain Markdown, so that a repository's browser shows them well. What only Sphinx
understands is added here: the menu, and the body of the API reference.
"""

import re
import sys
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers.special import TextLexer

sys.path.insert(0, str(Path(__file__).parent.parent))

import builder
import catalog
import cvforms
import queries
from docs import contents

project = "cvforms"
release = cvforms.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
smartquotes_action = "D"  # dashes only: the quotes in docstrings are Python's

default_role = "literal"
add_module_names = False
autodoc_typehints = "none"  # the docstrings say what is accepted, and the hints are inner aliases
autodoc_preserve_defaults = True
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"cvforms {release}"
html_math_renderer = "mathml"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = False
html_copy_source = False
html_use_index = False
html_domain_indices = False


def menu() -> str:
    """A hidden table of contents for each group of index.md."""
    return "".join(
        f"\n```{{toctree}}\n:hidden:\n:caption: {heading}\n\n"
        + "".join(f"{page.title} <{page.file}>\n" for page in pages)
        + "```\n"
        for heading, pages in contents.groups().items()
    )


def reference() -> str:
    """The directives that document every public name, in sections."""
    sections = {
        "Forms, polynomials and shapes": catalog.__all__,
        "Lookups and wave functions": queries.__all__,
        "Building and sharing": builder.__all__,
    }
    text, done = "\n```{py:currentmodule} cvforms\n```\n", set()
    for heading, names in sections.items():
        directives = [_directive(name) for name in names if name not in done]
        text += f"\n## {heading}\n\n```{{eval-rst}}\n{''.join(directives)}```\n"
        done.update(names)
    return text


def _directive(name: str) -> str:
    if not isinstance(getattr(cvforms, name), type):
        return f".. autofunction:: {name}\n"
    foreign = "tuple, dict, BaseException"
    return f".. autoclass:: {name}\n   :members:\n   :inherited-members: {foreign}\n"


def _complete_page(app, name, source):
    if name == "index":
        source[0] += menu()
    elif name == "api":
        source[0] += reference()


def _skip_bare_field(app, what, name, member, skip, options):
    """Leave out the fields of named tuples, which their class describes."""
    return (getattr(member, "__doc__", None) or "").startswith("Alias for field number") or None


def _drop_inner_signature(app, what, name, item, options, signature, returned):
    """Show no parameters for a class that users are given and do not call."""
    if what == "class" and signature and "Args:" not in (item.__doc__ or ""):
        return "", None
    return None


def _keep_plain_text(app, what, name, item, options, lines):
    """Make a docstring's indented paragraphs preformatted, and its bars no markup."""
    paragraphs = "\n".join(lines).split("\n\n")
    for at, paragraph in enumerate(paragraphs):
        if paragraph.startswith(" "):
            paragraphs[at] = f"::\n\n{paragraph}"
        elif not paragraph.startswith(">>>"):
            paragraphs[at] = re.sub(r"(`.*?`)|\|", lambda found: found[1] or r"\|", paragraph)
    lines[:] = "\n\n".join(paragraphs).split("\n")
    if what == "property" and ":" in lines[0]:
        lines[0] = f": {lines[0]}"  # napoleon takes all before the first colon for a type


def _write_formula(translator, node):
    """Write MathML, which a browser typesets with no script and no network."""
    if isinstance(node, nodes.math_block):
        formula = f'<div class="formula">{convert(node.astext(), display="block")}</div>'
        # Bars stretch only in a mathematical font, which a reader may lack. Borders always do.
        bar = "<mo [^>]*>&#x0007C;</mo>"
        formula = re.sub(f"{bar}<mtable(.*?</mtable>){bar}", r'<mtable class="det"\1', formula)
    else:
        formula = convert(node.astext())
    translator.body.append(formula)
    raise nodes.SkipNode


def setup(app):
    app.add_lexer("help", TextLexer)
    app.add_html_math_renderer("mathml", (_write_formula, None), (_write_formula, None))
    app.connect("source-read", _complete_page)
    app.connect("autodoc-process-docstring", _keep_plain_text, priority=400)  # before napoleon
    app.connect("autodoc-skip-member", _skip_bare_field)
    app.connect("autodoc-process-signature", _drop_inner_signature)

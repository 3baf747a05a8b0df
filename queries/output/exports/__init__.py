"""Polynomials as programs for other systems, and as LaTeX."""

from collections.abc import Iterator

from queries.output.exports.latex import latex_document
from queries.output.exports.programs import LANGUAGES, program
from queries.rows.scripts import Script


def export(script: Script, format_name: str) -> Iterator[str]:
    """Stream a script in one of the export formats."""
    if format_name == "latex":
        return latex_document(script)
    return program(script, LANGUAGES[format_name])

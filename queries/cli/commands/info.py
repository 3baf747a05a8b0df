"""The command `info`."""

from data_schema.runtime.units import size_text
from queries.cli import options
from queries.cli.format_choice import ROW_FORMATS, choose_format
from queries.cli.output import emit_record
from queries.cli.reports import say_outdated
from queries.output.formats import labelled
from queries.rows.fields import Field, Style


def info(
    catalog: options.Location = None, format: options.Format = None, output: options.Output = None
) -> None:
    """Show the bound, size, kind, format and fingerprint.

    The fingerprint names the exact data files: cite it with your results.

    \b
    Example:
      cvforms info
    """
    from builder.site.documents import outdated_documents
    from data_schema.stores.locations import open_source

    source = open_source(catalog)
    manifest = source.manifest()
    facts = manifest.summary(source.location)
    text = {
        "location": facts["location"],
        "bound": f"N = 1..{facts['max_n']}",
        "rows": f"{facts['rows']:,} forms in {facts['classes']:,} classes",
        "shapes": f"{facts['shapes']:,}" if facts["shapes"] else "not built",
        **({"shapes to": f"N = {facts['shapes_to']}"} if facts["shapes_to"] else {}),
        "size": f"{size_text(facts['bytes'])} in {facts['files']:,} files",
        "kind": "slim: type and tableau are derived" if facts["slim"] else "full",
        "format version": facts["format_version"],
        "fingerprint": facts["fingerprint"],
    }
    styles: dict[type, Style] = {str: "text", int: "integer", bool: "boolean"}
    fields = tuple(Field(name, styles[type(value)]) for name, value in facts.items())
    emit_record(fields, facts, labelled(text), choose_format(format, output, ROW_FORMATS), output)
    say_outdated(outdated_documents(manifest), manifest.max_n)

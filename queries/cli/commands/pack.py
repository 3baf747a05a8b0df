"""The command `pack`."""

import os
from dataclasses import asdict
from typing import Annotated

from typer import Argument, Option

from catalog.errors import InputError
from data_schema.runtime.paths import user_path
from data_schema.runtime.units import size_text
from queries.cli import options
from queries.cli.format_choice import ROW_FORMATS, choose_format
from queries.cli.output import emit_record
from queries.cli.reports import say_outdated
from queries.output.formats import labelled
from queries.rows.fields import Field


def pack(
    file: Annotated[str, Argument(metavar="FILE.zip", help="The zip file to write.")],
    max_n: Annotated[int | None, Option(metavar="M", help="Pack only N = 1..M.")] = None,
    catalog: options.Location = None,
    format: options.Format = None,
    output: options.Output = None,
) -> None:
    """Write the catalog as one zip file, checking each file.

    The zip unzips to a whole catalog, and `pull` reads it by its path or URL. --format and --output
    are for the report: the file, its size, its bound and its fingerprint.

    \b
    Example:
      cvforms pack cvforms-8.zip --max-n 8
    """
    import builder

    if output and os.path.realpath(user_path(output)) == os.path.realpath(user_path(file)):
        raise InputError(f"--output is for the report, which would replace {file}. Leave it out.")
    chosen = choose_format(format, output, ROW_FORMATS)
    packed = builder.pack(file, catalog, max_n=max_n, progress=True)
    text = {
        "file": packed.file,
        "size": size_text(packed.bytes),
        "bound": f"N = 1..{packed.max_n}",
        "fingerprint": packed.fingerprint,
    }
    fields = (
        Field("file", "text"),
        Field("bytes", "integer"),
        Field("max_n", "integer"),
        Field("fingerprint", "text"),
    )
    emit_record(fields, asdict(packed), labelled(text), chosen, output)
    say_outdated(packed.outdated, packed.max_n)

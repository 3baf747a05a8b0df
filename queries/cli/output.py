"""Put an answer out, in the format that the user chose."""

import shutil
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

import queries.output
from catalog.errors import InputError, whole_number
from data_schema.contents import Row
from queries.cli.destinations import note, output_file, with_progress, write
from queries.cli.options import Export
from queries.output.formats import FORMATS, JsonLines, encoded
from queries.output.render import render
from queries.output.terminal import terminal_table
from queries.rows import Rows, batch_reader, cut, known_count
from queries.rows.chains import script_of, sums_of
from queries.rows.columns import with_columns
from queries.rows.fields import Field

_SUFFIXES = {
    ".txt": "table",
    ".csv": "csv",
    ".tsv": "tsv",
    ".md": "markdown",
    ".json": "json",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".parquet": "parquet",
    ".xlsx": "xlsx",
    ".tex": "latex",
    ".py": "sympy",
    ".sage": "sage",
    ".wl": "mathematica",
    ".m": "mathematica",
    ".m2": "macaulay2",
    ".svg": "svg",
    ".png": "png",
    ".pdf": "pdf",
}
_BINARY = ("parquet", "xlsx", "png", "pdf")
_TERMS_AT_ONCE = 256
_COLUMNS_ON_A_PAGE = 6
_NOT_TEXT = (*_BINARY, "svg")
EXPORTS = get_args(Export)
TEXT_FORMATS = tuple(FORMATS)
ROW_FORMATS = (*TEXT_FORMATS, "parquet", "xlsx")


@dataclass(frozen=True)
class Listing:
    """What the user asked of an answer's rows. Make it first: it refuses what cannot be done."""

    limit: int | None = None
    offset: int = 0
    columns: str | None = None
    count: bool = False
    format: str | None = None
    output: str | None = None
    fragment: bool = False
    # Whether the user is at the prompt of `sql`, where the cures are dot commands.
    at_prompt: bool = False

    def __post_init__(self) -> None:
        whole_number(self.offset, "The offset")
        whole_number(self.limit or 0, "The limit")
        if self.exported and self.columns is not None:
            raise InputError(
                "An export has polynomials and no columns. Leave --columns out, "
                "or choose a format of rows, such as --format tabular."
            )
        if self.fragment and not self.count and self._chosen not in ("latex", "tabular"):
            raise InputError("--fragment goes with --format latex.")

    @property
    def _chosen(self) -> str | None:
        return self.format or _format_of_suffix(self.output)

    @property
    def as_formula(self) -> bool:
        """Whether the answer goes out as equations alone, with no program or document."""
        return self.exported and (self.fragment or self.format == "formula")

    @property
    def exported(self) -> bool:
        """Whether the answer goes out as polynomials."""
        return not self.count and self._chosen in EXPORTS

    @property
    def is_plain(self) -> bool:
        """Whether all the rows are wanted, with all their columns."""
        return (self.limit, self.offset, self.columns, self.count) == (None, 0, None, False)

    def cut(self, rows: Rows) -> Rows:
        """Return the rows that --offset and --limit leave."""
        kept = cut(rows, self.offset, self.limit)
        if self.exported and rows.script and not kept.script:
            raise InputError(
                "An export is the whole polynomial, and not some of its terms. "
                "Leave out --limit and --offset, or choose a format such as csv."
            )
        return kept

    def emit(self, rows: Rows) -> None:
        """Put out the chosen rows and columns of a whole answer, or the number of those rows."""
        self.emit_uncut(self.cut(rows))

    def emit_uncut(self, rows: Rows) -> None:
        """Put out rows that were made with the offset and the limit, as `emit` does."""
        if self.count:
            self.emit_count(rows.count(), rows.notes)
            return
        rows = with_columns(rows, self.columns)
        offered = ROW_FORMATS + EXPORTS if rows.script else ROW_FORMATS
        chosen = choose_format(self.format, self.output, offered)
        if chosen is None and sys.stdout.isatty():
            width = shutil.get_terminal_size().columns
            write([terminal_table(rows, width, self.limit, at_prompt=self.at_prompt)], None)
        elif chosen in EXPORTS:
            text = with_progress(self._export(rows, str(chosen)), len, self.output, in_bytes=True)
            write(text, self.output, promptly=self.as_formula)
        else:
            _write_rows(rows, chosen, self.output)
        if chosen == "tabular" and self.columns is None and len(rows.fields) > _COLUMNS_ON_A_PAGE:
            cure = "Select fewer." if self.at_prompt else "Choose some with --columns."
            note(f"{len(rows.fields)} columns may be too wide for a page. {cure}")
        note(*rows.notes)

    def emit_count(self, count: int, notes: tuple[str, ...]) -> None:
        if _format_of_suffix(self.output) in _NOT_TEXT:
            raise InputError(
                f"--count gives one number as text, not {self.output}. End the name in .txt."
            )
        write([f"{count}\n"], self.output)
        note(*notes)

    def _export(self, rows: Rows, chosen: str) -> Iterator[str]:
        """Return the rows' polynomials in pieces: as equations, a document or a program."""
        if self.as_formula:
            spell = (
                queries.output.latex.fragment if self.fragment else queries.output.formulas.lines
            )
            return _in_batches(spell(sums_of(rows)))
        if chosen == "latex":
            return queries.output.latex.document(script_of(rows))
        return queries.output.programs.program(script_of(rows), chosen)


def choose_format(name: str | None, output: str | None, offered: Iterable[str]) -> str | None:
    """Return the format that --format names, or else that of --output's suffix, or None."""
    if output in (None, "-"):
        if name in _BINARY:
            raise InputError(f"--format {name} needs a file. Add --output NAME.{name}.")
        return name
    suffixes = {suffix: kind for suffix, kind in _SUFFIXES.items() if kind in offered}
    if "tabular" in offered:
        suffixes.setdefault(".tex", "tabular")  # an answer with no export
    implied = suffixes.get(Path(str(output)).suffix.lower())
    if name and implied and name != implied and (implied in _NOT_TEXT or name in _BINARY):
        raise InputError(f"--format {name} does not go with {output}. Leave --format out.")
    if not (name or implied):
        raise InputError(
            f"Cannot tell the format of {output!r}. End it in one of {' '.join(suffixes)}."
        )
    return name or implied


def _format_of_suffix(output: str | None) -> str | None:
    return _SUFFIXES.get(Path(output or "").suffix.lower())


def emit_record(
    fields: tuple[Field, ...], record: Row, text: str, chosen: str | None, output: str | None
) -> None:
    """Put out one thing: as `text` for people, as one JSON object, or as one row."""
    if chosen in (None, "table"):
        write([text], output)
    elif chosen == "json":
        spelling = JsonLines(fields, [])
        write([spelling.line(spelling.cells(record))], output)
    else:
        if chosen == "parquet":  # it holds only UTF-8, which the name of a folder need not be
            record = {
                k: encoded(v).decode() if isinstance(v, str) else v for k, v in record.items()
            }
        _write_rows(Rows(fields, lambda: iter([record]), 1), chosen, output)


def _write_rows(rows: Rows, chosen: str | None, output: str | None) -> None:
    if chosen == "parquet" and output:
        from queries.rows.arrow import write_parquet

        reader = batch_reader(rows)
        batches = with_progress(reader, len, output, known_count(rows))
        with output_file(output) as stream:
            write_parquet(reader.schema, batches, stream)
    elif chosen == "xlsx" and output:
        with output_file(output) as stream:
            queries.output.workbook.write_workbook(rows, stream)
    else:
        chunks = render(rows, chosen or "table")
        lines = with_progress(chunks, lambda chunk: chunk.count(b"\n"), output, known_count(rows))
        write(lines, output, promptly=True)


def _in_batches(pieces: Iterable[str]) -> Iterator[str]:
    """Yield the pieces joined: up to the end of a line, or some hundreds at a time."""
    batch = []
    for piece in pieces:
        batch.append(piece)
        if piece.endswith("\n") or len(batch) == _TERMS_AT_ONCE:
            yield "".join(batch)
            batch.clear()

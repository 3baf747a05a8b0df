"""A polynomial in a file: as text, or as any table or program that `expand` writes."""

import re
from collections.abc import Iterable
from contextlib import closing
from io import BytesIO
from typing import IO

from catalog.basis import plans
from catalog.basis.expressions import MAX_LENGTH, parse_polynomial
from catalog.basis.plans import MAX_TERMS, Plan, Polynomial, Term, multiplied_out
from catalog.errors import InputError
from catalog.forms import Form
from catalog.text.entries import Entries, parse_entries
from catalog.text.grammar.layouts import MappedText
from catalog.text.grammar.numbers import exact_value
from catalog.text.grammar.polynomials import naming
from data_schema.runtime.progress import percentage
from queries.reading.complex_parts import NUMBER_COLUMNS
from queries.reading.records import UserRow, UserTable, errors_at
from queries.reading.tables import PARQUET, ZIP, opened, source_name, stream_records, with_progress
from queries.reading.text import decode_text

_COMMENT_LINES = re.compile(r"^ *(?:# |% |-- |\(\* ).*", re.MULTILINE)
_TABLE = re.compile(r"coefficient|\bblocks\b|\A\[\s*\]\s*\Z")
_PRODUCTS = {"exponents": "list of powers", "form": "form", "bosons": "list of powers"}
# If one of these changes from row to row, the table holds several polynomials.
_LABELS = ("input", "copy", "vector")
_OTHER_TERMS = ("square", "blocks")
_PARTS_OF_A_NUMBER = frozenset(NUMBER_COLUMNS) - {"coefficient", "amplitude"}
_AS_MONOMIALS = "Write the form with --as monomials."

_EXPORT = re.compile(
    r"(?:#|%|--|\(\*) f = .*\n(?:from s(?:ympy|age)\b|Clear\[|R = QQ\[|\\documentclass)"
)
# A line before the sum that is none of these was added by someone, and could change the sum.
_ADDED_LINE = re.compile(
    r"^(?!\s|$|\Z|# |-- |\(\* |from s|def (?:cvform|elementary)\(|variables = |R = |Clear\["
    r"|addUp = |(?:cvform|elementary)(?: = |\[\w+_\] := ))",
    re.MULTILINE,
)
# What the LaTeX export puts before a sum, between its paragraphs, and after the last.
_NEW_PARAGRAPH = r"\$\n\n\$\\displaystyle \{\}"
_PARAGRAPH_MARKS = re.compile(
    r"(?<=\A\n\$)\\displaystyle \[[^\]\n]*\] ="
    rf"|{_NEW_PARAGRAPH}"
    r"|\\end\{document\}(?=\s*\Z)"
)
_FRAGMENT_MARKS = re.compile(
    r"\A\\begin\{flushleft\}\\lineskip=6pt\\lineskiplimit=6pt"
    rf"|{_NEW_PARAGRAPH}"
    r"|\\end\{flushleft\}(?=\s*\Z)"
)


def read_polynomial_file(source: str, n: int | None) -> Polynomial:
    """Return the polynomial in a file. `source` is a path, or - for standard input."""
    name = source_name(source)
    with opened(source) as given:
        stream: IO[bytes] = given if given.seekable() else BytesIO(given.read())
        first = stream.tell()
        start = stream.read(20_000)
        stream.seek(first)
        heading = _COMMENT_LINES.sub("", decode_text(start)).lower()
        if start.startswith((PARQUET, ZIP)) or (
            "orbitals" not in heading and _TABLE.search(heading)
        ):
            columns = (*_PRODUCTS, *_LABELS, *_OTHER_TERMS, *sorted(_PARTS_OF_A_NUMBER))
            table = UserTable(name, ["coefficient"], columns, None)
            with closing(with_progress(stream_records(table, stream))) as records:
                return _from_table(records, n)
        if "orbitals" in heading:
            raise InputError(f"{name} has orbitals, so it is a state. Give it with --state.")
        text = decode_text(stream.read(4 * MAX_LENGTH + 8))
    with errors_at(name), percentage("Reading") as progress:
        if not _EXPORT.match(text):
            text = _FRAGMENT_MARKS.sub(lambda found: _blank(found[0]), text)
            return parse_polynomial(text, n, progress=progress)
        body, shown_n = _sum_of_an_export(text)
        return parse_polynomial(body, n, shown_n=shown_n, joined=True, progress=progress)


def _sum_of_an_export(text: str) -> tuple[str, int]:
    """Return the text of an export with all but its sum blanked, and its number of variables.

    Blanks keep the lines and columns that an error names.
    """
    if not re.match(r".* in (monomials|standard forms)", text):
        raise InputError(f"This export is not in monomials or standard forms. {_AS_MONOMIALS}")
    is_latex = text.startswith("%")
    head, mark, body = text.partition("\\medskip" if is_latex else "\nf = ")
    if is_latex:
        body = _PARAGRAPH_MARKS.sub(lambda found: _blank(found[0]), body)
    elif added := _ADDED_LINE.search(head):
        raise MappedText(text).fault(added.start(), "This line is not read. Give the sum alone.")
    numbers = re.findall(r"\bt_?\{?(\d{1,4})\b", head)
    return _blank(head + mark) + body, max(map(int, numbers), default=0)


def _blank(text: str) -> str:
    """Return the text with a space for every character but the line breaks."""
    return re.sub(r"[^\n]", " ", text)


def _from_table(records: Iterable[UserRow], n: int | None) -> Polynomial:
    """Return the polynomial that is the sum of the rows. With no `n`, the first row gives N."""
    size, first_labels = None, None
    monomials: list[Term] = []
    products: list[Plan] = []
    for count, record in enumerate(records):
        cells = record.cells
        if not cells.keys().isdisjoint(_OTHER_TERMS):
            raise record.error(f"These terms are not monomials or standard forms. {_AS_MONOMIALS}")
        if parts := _PARTS_OF_A_NUMBER.intersection(cells):
            raise record.error(f"`{min(parts)}` would be lost. Give one rational `coefficient`.")
        labels = list(map(cells.get, _LABELS))
        first_labels = first_labels or labels
        if labels != first_labels:
            raise record.error("A second polynomial starts here. Give one at a time.")
        if count == MAX_TERMS:
            raise record.error(f"This is over the limit of {MAX_TERMS:,} terms.")
        try:
            coefficient, lists = exact_value(record.number("coefficient")), _lists(record)
            size = size or naming([], len(next(iter(lists.values()))), n).n
            for entries in lists.values():
                if len(entries) > size or (len(entries) < size and n is None):
                    raise InputError(f"This row is not for N = {size}. Give one N throughout.")
            powers = lists.pop("exponents", ())
            monomial = powers + (0,) * (size - len(powers)), coefficient
            if lists:
                form = Form(lists["form"]) if "form" in lists else None
                products.append(plans.basis_term(monomial, lists.get("bosons", ()), form, size))
            else:
                monomials.append(monomial)
        except InputError as error:
            raise record.error(str(error)) from None
    with percentage("Multiplying out") as progress:
        plan = plans.total([plans.monomials(monomials), *products])
        return multiplied_out(plan, size or naming([], 0, n).n, progress)


def _lists(record: UserRow) -> dict[str, Entries]:
    """Return the lists of integers that a row has, by column: `exponents`, `form` and `bosons`."""
    lists = {
        column: parse_entries(record.cells[column], noun)
        for column, noun in _PRODUCTS.items()
        if column in record.cells
    }
    if "exponents" not in lists and "form" not in lists:
        raise InputError("Beside `coefficient`, each row needs `exponents` or `form`.")
    return lists

"""Tables as people save them give the clean file's rows, or a message with the cause and line."""

import datetime
import gzip
import io
import json
import sys
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from catalog.errors import InputError, ReadingWarning
from queries import State
from queries.reading.forms import Replay, read_forms
from queries.reading.records import Headerless
from queries.reading.tables import read_table

FORMS = [(2, 2, 3, 3), (0, 1, 3, 3)]
CSV = "n,form,remark\n4,[2 2 3 3],café\n4,0133,x\n"
OBJECTS = [{"n": 4, "form": list(form)} for form in FORMS]
SAME = {
    "bom": CSV.encode("utf-8-sig"),
    **{name: CSV.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "cr": CSV.replace("\n", "\r"),
    "crlf": CSV.replace("\n", "\r\n"),
    "no last line end": CSV.rstrip(),
    "dos end": CSV + "\x1a",
    "semicolons": CSV.replace(",", ";"),
    "tabs": CSV.replace(",", "\t"),
    "declared": "sep=:\n" + CSV.replace(",", ":"),
    "title": "Forms, 2023\n\n,,\n" + CSV,
    "empty rows": CSV.replace("\n", "\n,,\n\n"),
    "padding": ' N , "Form" , x\n4, "[2, 2, 3, 3]" , a\n4 , 0133 ,\n',
    "empty columns": CSV.replace("\n", ",,\n"),
    "cell of two lines": CSV.replace("café", '"a\n3333,b"'),
    "joined files": "\ufeffn,form\n4,2233\n\ufeffn,form\n4,0133\n",
    "kept as text": 'n,form\n4,="2233"\n4,\'0133\n',
    "markdown": "| n | form |\n|---|---|\n| 4 | 2233 |\n| 4 | 0133 |\n",
    "terminal": "n  form\n-  ---------\n4  [2 2 3 3]\n4  [0 1 3 3]\n2 rows\n",
    "plain": "# mine\n2,2,3,3\n\n[0, 1, 3, 3]\n",
    "plain from a spreadsheet": '"2,2,3,3";;\n0133;;\n',
    "one column": "FORM\n2,2,3,3\n0133\n",
    "lists": "[2, 2, 3, 3]\n[0, 1, 3, 3]\n",
    "json": json.dumps(OBJECTS),
    "indented json": json.dumps(OBJECTS, indent=2).upper().encode("utf-16"),
    "json lines": "\n\n".join(map(json.dumps, OBJECTS)),
    "fenced json": f"```json\n// mine\n{json.dumps(OBJECTS)}\n```",
    "fenced csv": f"```csv\n{CSV}```\n",
    "json of lists": json.dumps(FORMS),
    "json of text": '["2233", "0133"]',
    "json of floats": '[{"form": [2.0, 2.0, 3.0, 3.0]}, {"form": ["0", "1", "3", "3"]}]',
}


class Trickle(io.RawIOBase):
    """A pipe that gives one byte at a time."""

    def __init__(self, content):
        self.source = io.BytesIO(content)

    def readable(self):
        return True

    def readinto(self, buffer):
        return self.source.readinto(memoryview(buffer)[:1])


def saved(content):
    Path("in").write_bytes(content if isinstance(content, bytes) else content.encode())
    return "in"


def forms(source):
    return [given.form.entries for given in read_forms(source)]


def pipe(monkeypatch, content):
    trickle = Trickle(content)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(trickle)))
    return trickle.source


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save("in")
    return book


@pytest.mark.parametrize("name", SAME)
def test_a_file_as_people_save_it(name, monkeypatch):
    assert forms(saved(SAME[name])) == FORMS
    pipe(monkeypatch, Path("in").read_bytes())
    assert forms("-") == FORMS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("2233\n\n22x3\n", "Line 3 of in: '22x3' is not a form"),
        ("22x3\n2233\n", "Line 1 of in: '22x3' is not a form"),
        ("2233\n#N/A\n", "Line 2 .* not a form"),
        ("2233\n133\n", "Line 2 .* leading 0 of 0133"),
        ("n,form\n4,122\n", "Line 2 .* leading 0 of 0122"),
        ("form\n2.23E+11\n", "Line 2 .* rounded"),
        ("n,type\n4,0123\n", "Line 1 .* No column is named `form`"),
        ("form,Form\n11,10\n", "Line 1 .* Several columns"),
        ("n,form\n4,\n", "Line 2 .* `form` is empty"),
        ("form,n\n1,0,2\n", "Line 2 .* 3 cells.* double quotes"),
        ("n,form,type\n3233,0123\n", "Line 2 .* 2 cells"),
        ('form,x\n11,"a\n10,b\n', "Line 2 .* double quotes"),
        ('form,x\n11,"a\nb"\n12,c\n', "Line 4 .* Entry 2"),
        ("form,n\n11,2\nform,a,n\n", "Line 3"),
        (b"form\n2\xa02\xa03\xa03\n", "Line 2 .* UTF-8"),
        ('[\n{"form": [1, 1]},\n{"form": [1, 0]}\n', "Line 4 .* closing ]"),
        ('{"form": [1, 1]}\n{"form": [1, }\n', "Line 2 .* not valid JSON"),
        ('{"form": [1, 1]}\n{"type": [1, 0]}\n', "Line 2 .* No column"),
        ('{"form": [1, 1], "form": [1, 0]}', "Several columns"),
        ('{"form": [true, true]}', "whole numbers"),
        ('{"form": [1.5, 1]}', "whole numbers"),
        pytest.param("[" * 100_000, "not valid JSON", id="deep"),
        (b"PAR1 and no more", "damaged"),
        (b"PK\x03\x04 and no more", "no whole .xlsx"),
        (gzip.compress(b"2233", mtime=0), "gzip"),
    ],
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(InputError, match=message):
        forms(saved(content))


def test_a_form_above_the_header_is_not_dropped_in_silence():
    with pytest.warns(ReadingWarning, match="Line 2 of in is above the header"):
        assert forms(saved("Report\n2023\n" + CSV)) == FORMS


@pytest.mark.parametrize(
    "content", [b"2233\n" * 99, b"n,form\n" + b"4,2233\n" * 99, b"[" + b'{"form": "2233"},' * 99]
)
def test_a_pipe_is_read_no_further_than_needed(content, monkeypatch):
    source = pipe(monkeypatch, content)
    assert next(read_forms("-")).form.entries == FORMS[0]
    assert source.tell() < 20


def test_a_pipe_can_be_gone_through_again(monkeypatch):
    pipe(monkeypatch, b"2233\n199^{200}\n0133\n")
    replay = Replay(read_forms("-"))
    begun = iter(replay)
    first = next(begun)
    whole = list(replay)
    assert [given.form.n for given in whole] == [4, 200, 4]
    assert [first, *begun] == whole == list(replay)


def test_parquet_from_a_pipe(monkeypatch):
    pq.write_table(pa.table({"Form": [*FORMS, None]}), "in")
    pipe(monkeypatch, Path("in").read_bytes())
    rows = read_forms("-")
    assert [next(rows).form.entries, next(rows).form.entries] == FORMS
    with pytest.raises(InputError, match="Row 3 of standard input"):
        next(rows)


def test_workbooks():
    book = workbook([["About"]], [["Title"], [], [None, "Form", "x"], [None, 2233], [None, 133]])
    with pytest.warns(ReadingWarning), pytest.raises(InputError, match=r"Row 5 .* leading 0"):
        forms("in")
    book.worksheets[-1]["B5"].number_format = "0000"
    book.save("in")
    with pytest.warns(ReadingWarning, match="only 'Sheet2'"):
        assert forms("in") == FORMS
    workbook(FORMS)
    assert forms("in") == FORMS
    workbook([["form"], [datetime.date(2024, 1, 2)]])
    with pytest.raises(InputError, match=r"Row 2 .* date"):
        forms("in")


def amplitudes(content, headerless=None):
    rows = read_table(saved(content), ["orbitals"], ["amplitude", "coefficient"], headerless)
    return [row.number("amplitude") for row in rows]


def column(*cells, separator=";"):
    return f"orbitals{separator}amplitude\n" + "".join(f'(0) (1){separator}"{c}"\n' for c in cells)


def test_decimal_marks():
    given = column("0,5", "1,234", "-1,5e-3+2,25j", "sqrt(2)/2", "1/3")
    assert amplitudes(given) == ["0.5", "1.234", "-1.5e-3+2.25j", "sqrt(2)/2", "1/3"]
    assert amplitudes(column("1.234", separator=",")) == ["1.234"]
    assert amplitudes(column("0.5", "1.234")) == ["0.5", "1.234"]
    assert amplitudes('{"orbitals": [[0], [1]], "amplitude": 0.10000000000000000001}') == [
        "0.10000000000000000001"
    ]


@pytest.mark.parametrize(
    "cells",
    [
        ["1,234"],
        ["1.234"],
        ["1.234,5"],
        ["1,234,567"],
        ["0.5", "1,234"],
        ["0,5", "1.234"],
        ["(1,2)"],
    ],
)
def test_an_ambiguous_number_is_refused(cells):
    doubt = "is ambiguous|has several marks|could be one number or two"
    with pytest.raises(InputError, match=f"Line {len(cells) + 1} of in: .*({doubt})"):
        State.read(saved(column(*cells)))


def test_several_columns_with_no_header():
    bare = Headerless(("orbitals", "amplitude"), lambda cells: cells["orbitals"][0] == "(")
    for content in ("(0) (1);0,5\n", "(0) (1),0.5\n", "(0) (1)   0.5\n"):
        assert amplitudes(content, bare) == ["0.5"]
        with pytest.raises(InputError, match="No column is named `orbitals`"):
            amplitudes(content)
    workbook([["(0) (1)", 0.5]])
    assert amplitudes(Path("in").read_bytes(), bare) == ["0.5"]

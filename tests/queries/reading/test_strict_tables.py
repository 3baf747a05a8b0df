"""No character, row or column of a table is dropped in silence, and limits come before the work."""

import csv
import datetime
import io
import warnings
import zipfile
from functools import partial
from pathlib import Path

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from catalog.errors import InputError, ReadingWarning
from data_schema.runtime import progress
from queries.reading import parquet_rows, sheets
from queries.reading.records import LONGEST_LINE
from queries.reading.tables import read_table
from tests.queries.reading.test_tables import FORMS, amplitudes, column, forms, saved, workbook

pytestmark = pytest.mark.filterwarnings("error")
WRITERS = {
    "csv": lambda frame: frame.to_csv("in"),
    "tsv": lambda frame: frame.to_csv("in", sep="\t", index=False),
    "aligned": lambda frame: saved(frame.to_csv(sep="\t", index=False).replace("\t", "  ")),
    "json": lambda frame: frame.to_json("in", orient="records"),
    "parquet": lambda frame: frame.to_parquet("in", index=True),
    "xlsx": lambda frame: frame.to_excel(Path("in"), engine="xlsxwriter"),
}


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("numbers", [[1, 2], [0.5, -1e-20], ["none", "-sqrt(2)/2"]])
def test_a_column_of_numbers_that_is_not_read_gets_one_note(kind, numbers):
    columns = {"form": ["[2 2 3 3]", "[0 1 3 3]"], "remark": ["a", "2024-01-02"], "degree": [4, 1]}
    WRITERS[kind](pd.DataFrame(columns))
    assert forms("in") == FORMS
    WRITERS[kind](pd.DataFrame({**columns, "factor": numbers}))
    with pytest.warns(ReadingWarning, match="not read: 'factor'.$") as notes:
        assert forms("in") == FORMS
    assert len(notes) == 1


def test_the_coefficients_of_forms_get_a_note():
    Path("in").write_text("coefficient,form\n-1,[2 2 3 3]\n2,[0 1 3 3]\n")
    with pytest.warns(ReadingWarning, match="not read: 'coefficient'"):
        assert forms("in") == FORMS


@pytest.mark.parametrize("separator", ",;\t")
def test_stray_quotes_that_join_rows_get_a_note(separator):
    text = 'form,remark\n2233,"odd\n3210,none\n3233,ditto"\n0133,"two\nlines"\n'
    Path("in").write_text(text.replace(",", separator))
    with pytest.warns(ReadingWarning, match="Line 2 .* closes on line 4") as notes:
        assert forms("in") == FORMS
    assert len(notes) == 1


@pytest.mark.parametrize(
    ("line", "key"),
    [
        ("forms 3 --compute", "form"),
        ("show 3221", "form"),
        ("straighten 2233", "coefficient"),
        ("expand 2233", "exponents"),
        ("decompose t1^2*t2", "coefficient"),
        ("shapes 3 --degree 2 --expand --normalize", "orbitals"),
        ("shapes 3 --orthogonal --degree 2 --expand", "orbitals"),
    ],
)
def test_our_own_columns_get_no_note(cli, line, key):
    assert list(read_table(saved(cli(f"{line} --format csv").out), [key]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("2233, 3221, 3333\n", "Line 1 .* one form a line"),
        ('form\n"2233","3221"\n', "Line 2 .* one form a line"),
        ('{"form": [2233, 3221]}', "one form a line"),
        ('2233\n22"33\n', "Line 2"),
        ('2233\n"0133\n2233\n', "Line 2 .* never closed"),
        ("form,n\n--,4\n", "Line 2"),
        ('{"form": [1, 1]}\n\x1a{"form": [1, 0]}\n', "Line 2 .*text follows"),
        ('{"form": [1, 1]}\n``` {"form": [1, 0]}\n', "Line 2 .* not valid JSON"),
        pytest.param("form,n\n" + "1" * 200_000 + ",2\n", "limit of 131,072", id="long"),
        pytest.param("1" * 2 * LONGEST_LINE, "characters a line", id="endless line"),
        pytest.param('{"form": "' + "1" * 2 * LONGEST_LINE, "no row ends", id="endless JSON"),
        ("form,n\n2233,4\nform,x\n", "Line 3 .* Another table"),
        ('{"form": {"0": "2233"}}', "orient='records'"),
        (b"7z\xbc\xaf\x27\x1c", "7z archive"),
    ],
)
def test_nothing_is_passed_over(content, message, request):
    # Other libraries raise the limit of Python's csv for the whole process.
    request.addfinalizer(partial(csv.field_size_limit, csv.field_size_limit(131_072)))
    with pytest.raises(InputError, match=message):
        forms(saved(content))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"forms": ["2233"]}, "No column is named `form`"),
        ({"form": [{"a": "2233"}]}, "Row 1 .* as text, a number or a list"),
        ({"form": pa.array([[("a", 1)]], pa.map_(pa.string(), pa.int8()))}, "Row 1 .* whole"),
    ],
)
def test_parquet_without_forms_is_refused(columns, message):
    pq.write_table(pa.table(columns), "in")
    with pytest.raises(InputError, match=message):
        forms("in")


def test_a_form_too_long_for_a_spreadsheet_is_refused():
    workbook([["form"], [9876543210987654]])
    with pytest.raises(InputError, match="has rounded a form"):
        forms("in")


def test_marks_count_only_in_their_place():
    assert amplitudes(column("1\ufeff5")) == ["1\ufeff5"]
    assert forms(saved('\ufeff{"form": "2233"}\ufeff{"form": "0133"}\n\x1a')) == FORMS
    assert forms(saved('"2","2","3","3"\n="0133"\n')) == FORMS


def test_a_row_that_may_be_a_comment_is_noted():
    with pytest.warns(ReadingWarning, match="Line 3 of in starts with #"):
        assert forms(saved("name,form\na,2233\n#b,0133\n")) == FORMS


@pytest.mark.parametrize(
    "cell", ["(1,2e-17)", "(0.6,0.8)", "( 0.6, -0.8 )", "Complex[1,2]", "1,-2"]
)
def test_a_comma_that_is_no_decimal_mark_is_kept(cell):
    assert amplitudes(column(cell, separator="\t")) == [cell]


def test_a_pair_among_decimal_commas_needs_a_point():
    assert amplitudes(column("0,5", "(0.6,0.8)", "(0,6+0,8j)"))[1:] == ["(0.6,0.8)", "(0.6+0.8j)"]
    with pytest.raises(InputError, match="one number or two"):
        amplitudes(column("0,5", "(1,2e-17)", separator="\t"))


@pytest.mark.parametrize("index", [False, True])
def test_long_forms_that_pandas_wraps(index):
    given = [(39,) * 40, (*range(40),)]
    pq.write_table(pa.table({"form": given}), "in")
    pd.read_parquet("in").to_csv("in", index=index)
    assert Path("in").read_text().count("\n") > 3
    assert forms("in") == given


def formula_book():
    with xlsxwriter.Workbook("in") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["orbitals", "(0) (1)", "(0) (2)"])
        sheet.write_column("B1", ["amplitude", 0.6, "=SQRT(1-B2^2)"])


def rezipped(*changes):
    with zipfile.ZipFile("in") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile("in", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            for old, new in changes:
                content = content.replace(old, new)
            archive.writestr(name, content)
    return Path("in").read_bytes()


def test_a_formula_counts_only_if_it_was_calculated():
    unmarked = (b' fullCalcOnLoad="1"', b"")
    for changes in ([], [unmarked, (b"</f><v>0</v>", b"</f>")]):
        formula_book()
        with pytest.raises(InputError, match=r"Row 3 .* never calculated"):
            amplitudes(rezipped(*changes))
    formula_book()
    assert amplitudes(rezipped(unmarked, (b"</f><v>0<", b"</f><v>0.8<"))) == ["0.6", "0.8"]


def test_openpyxl_gives_no_warning_of_its_own():
    book = workbook([["form", "when"], ["2233", datetime.date(2024, 1, 2)], ["0133"]])
    book.worksheets[-1]["B2"].value = 1e12
    book.save("in")
    with pytest.warns(UserWarning, match="date"):
        openpyxl.load_workbook(io.BytesIO(Path("in").read_bytes()))
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert forms("in") == FORMS
    assert not caught


@pytest.mark.parametrize("limit", ["MAX_UNZIPPED", "MAX_HELD", "MAX_ROW"])
def test_a_workbook_is_refused_for_its_size_before_it_is_opened(limit, monkeypatch):
    formula_book()
    rezipped((b"(0) (2)", b"0" * 3_000_000))
    monkeypatch.setattr(sheets, limit, 1_500_000)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(InputError, match=r"unzips to .* limit of 1.5 MB"):
        forms("in")


def test_a_cell_far_below_the_sheet():
    formula_book()
    with pytest.raises(InputError, match="far below"):
        amplitudes(rezipped((b'<row r="3"', b'<row r="3000000000"')))


@pytest.mark.parametrize("as_list", [False, True])
def test_a_huge_parquet_cell_is_refused_before_decoding(as_list, monkeypatch):
    size = 3 * LONGEST_LINE
    cells = (
        pa.ListArray.from_arrays([0, size], pa.nulls(size, pa.int8())) if as_list else ["1" * size]
    )
    pq.write_table(pa.table({"form": cells}), "in", compression="zstd")
    monkeypatch.delattr(pq.ParquetFile, "iter_batches")
    with pytest.raises(InputError, match="A cell of `form` is over the limit of 4,000,000"):
        forms("in")


def test_a_huge_row_group_is_refused(monkeypatch):
    pq.write_table(pa.table({"form": FORMS * 100}), "in")
    monkeypatch.setattr(parquet_rows, "MAX_GROUP_VALUES", 799)
    with pytest.raises(InputError, match="smaller row groups"):
        forms("in")


@pytest.mark.parametrize(
    "cells", [["11"] * 99 + ["1" * (LONGEST_LINE + 1)], [["1"]] * 99 + [["1" * 100_000] * 50]]
)
def test_a_long_parquet_cell_among_short_ones(cells):
    pq.write_table(pa.table({"form": cells}), "in", compression="zstd")
    with pytest.raises(InputError, match="Row 100 of in: The cell `form` is over the limit"):
        list(read_table("in", ["form"]))


def test_a_text_that_every_row_repeats_is_not_unpacked_at_once():
    cells = pa.DictionaryArray.from_arrays([0] * 1000, ["1" * 1_000_000])
    pq.write_table(pa.table({"form": cells}), "in", store_schema=False, write_statistics=False)
    before, rows = pa.total_allocated_bytes(), read_table("in", ["form"])
    next(rows)
    assert pa.total_allocated_bytes() - before < 2 * parquet_rows.MAX_GROUP_BYTES
    rows.close()


@pytest.mark.parametrize(
    "kind", [pa.list_(pa.string()), pa.large_list(pa.uint8()), pa.list_(pa.int64(), 4)]
)
def test_lists_of_each_type_in_parquet(kind):
    pq.write_table(pa.table({"form": pa.array(FORMS).cast(kind)}), "in", row_group_size=1)
    assert forms("in") == FORMS


@pytest.mark.parametrize(("count", "shown"), [(5, False), (2500, True)])
def test_many_rows_show_progress(count, shown, monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE_SECONDS", 0)
    rows = list(read_table(saved(b"form\n" + b"11\n" * count), ["form"]))
    assert len(rows) == count
    assert (f"Reading: {count:,} rows" in capsys.readouterr().err) == shown

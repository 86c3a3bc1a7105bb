"""What every reader shares: encodings, workbooks, flags and limits."""

import argparse
import subprocess
import sys
from datetime import date

import pytest

from assessment.readers import (
    Column,
    Upload,
    add_read_arguments,
    read_gears,
    read_headers,
    read_lengths,
    read_matrix,
    read_options,
    read_table,
)
from assessment.readers._formats import limits as _limits
from tests.assessment.readers.files import read, refusal, text_file, workbook

SAMPLE = [["length", "count"], [10.5, 1], [11.5, 2]]


def test_a_table_is_typed_and_indexed_by_spreadsheet_row():
    text = 'Growth\nAge (years),TL (mm),Weight (kg),Sex\n1,123,0.02,"F\nripe"\n\n7+,400,NA,NA\n'
    columns = [Column("age", "age"), Column("length", "length"), Column("sex", "text")]
    columns += [Column("weight_g", "grams", blank=True), Column("price", required=False)]
    table = read_table(text_file(text), columns).fillna(-1)
    assert table.to_dict("index") == {
        3: {"age": 1, "age_plus": False, "length": 12.3, "sex": "F ripe", "weight_g": 20},
        5: {"age": 7, "age_plus": True, "length": 40, "sex": "NA", "weight_g": -1},
    }


def test_a_column_of_classes_gives_their_limits(worked):
    table = read_table(worked / "haddock-mesh.csv", [Column("length", "class")])
    assert table.iloc[[0, -1]].to_numpy().tolist() == [[27.5, 25, 30, False], [82.5, 80, 85, True]]


def test_a_matrix_leaves_out_its_totals():
    text = "age,1974,1975,Total\n0,5,6,11\n1+,7,8,15\nTotal,12,14,26\n"
    matrix = read_matrix(text_file(text), Column("age", "age"))
    assert (matrix.rows.tolist(), matrix.labels) == ([0, 1], ("1974", "1975"))
    assert matrix.values.tolist() == [[5, 6], [7, 8]]
    assert matrix.plus_group


def test_headers_are_found_below_a_title():
    assert read_headers(text_file("Trawl\nyear;catch\n1969;50,5\n")) == ("year", "catch")


def test_many_faults_are_reported_at_once():
    error = refusal(read_lengths, "length,count\n" + "".join(f"{n},x\n" for n in range(1, 151)))
    assert [problem.row for problem in error.problems] == list(range(2, 152))
    assert error.problems[0].column == "count"
    assert str(error).endswith("... and 130 more.")


def test_western_windows_text_needs_no_flag():
    gears = read(read_gears, text_file("code,name\nSN,Senne côtière – “ñ”\n", "cp1252"))
    assert gears["name"].tolist() == ["Senne côtière – “ñ”"]


@pytest.mark.parametrize(("name", "page"), [("Донный трал", "cp1251"), ("Włok denny", "cp1250")])
def test_another_code_page_is_never_stored_garbled(name, page):
    source = text_file(f"code,name\nOTB,{name}\n", page)
    assert "--encoding" in str(refusal(read_gears, source))
    assert read(read_gears, source, encoding=page)["name"].tolist() == [name]


def test_two_fitting_sheets_need_the_flag():
    source = workbook(Males=SAMPLE, Females=[*SAMPLE, [12.5, 4]])
    assert "'Males', 'Females'. Choose one with --sheet" in str(refusal(read_lengths, source))
    assert read(read_lengths, source, sheet="females").total.sum() == 7
    assert read(read_lengths, source, sheet="1").total.sum() == 3


def test_a_code_keeps_the_zero_that_excel_shows():
    def pad(book):
        book["Gears"]["A2"].number_format = "00.00"

    source = workbook(pad, Gears=[["code", "name"], [3.11, "Beam trawls"], [10, "Others"]])
    assert read(read_gears, source)["code"].tolist() == ["03.11", "10"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["length", "count"], [date(2024, 7, 6), 3], ["13-14", 1]], "Excel turns"),
        ([["length", "2010", "2011"], [10, 1, "=1+1"], [11, 1, 1]], "has no result"),
        ([["length", "count"], [10, "#DIV/0!"], [11, 1]], "not a number"),
        ([["date", "length"], ["25/04/2024", 11], [date(2024, 3, 4), 10]], "swapped"),
    ],
)
def test_what_excel_spoiled_is_refused(rows, words):
    [problem] = refusal(read_lengths, workbook(Sheet=rows)).problems
    assert problem.row == 2
    assert words in problem.message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"PK\x03\x04 not a zip", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "neither"),
        (b"<html><table>", "web page"),
    ],
)
def test_what_is_no_table_is_refused(content, words):
    assert words in str(refusal(read_lengths, Upload("file", content)))


def test_a_missing_file_is_named(tmp_path):
    assert "absent.csv: The file can't be" in str(refusal(read_lengths, tmp_path / "absent.csv"))


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("MAX_FILE_BYTES", "MB"),
        ("MAX_UNPACKED_BYTES", "unpacks"),
        ("MAX_ROWS", "1 rows"),
        ("MAX_COLUMNS", "1 columns"),
        ("MAX_CELLS", "1 cells"),
        ("MAX_LENGTH_CLASSES", "1 classes"),
    ],
)
def test_each_limit_is_enforced(monkeypatch, limit, words):
    monkeypatch.setattr(_limits, limit, 1)
    assert words in str(refusal(read_lengths, workbook(Sheet=SAMPLE)))


def test_too_many_lines_are_refused():
    assert "3,000,000 rows" in str(refusal(read_lengths, "length\n" + "1\n" * 3_000_001))


def test_flags_become_options():
    parser = argparse.ArgumentParser()
    add_read_arguments(parser)
    options = read_options(parser.parse_args(["--date-order=mdy", "--column", "count=No. caught"]))
    assert (options.date_order, options.columns) == ("mdy", {"count": "No. caught"})


def test_reading_lengths_imports_no_heavy_library(worked):
    code = (
        "import sys; from assessment.readers import read_lengths; read_lengths(sys.argv[1]);"
        "print(*{'pandas', 'openpyxl', 'xlrd', 'charset_normalizer'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", code, worked / "hake.csv"]
    assert subprocess.check_output(command, text=True).strip() == ""


def test_a_workbooks_gaps_keep_cells_in_their_columns_and_rows():
    rows = [["length", "note", "count"], [10, None, 3], [], [11, "x", 3], [12, None, "many"]]
    [problem] = refusal(read_lengths, workbook(Sheet=rows)).problems
    assert (problem.row, problem.column) == (5, "count")


def test_one_number_under_two_styles_is_two_cells():
    def pad(book):
        book["Gears"]["A3"].number_format = "00"

    source = workbook(pad, Gears=[["code", "name"], [3, "Trawls"], [3, "Seines"]])
    assert read(read_gears, source)["code"].tolist() == ["3", "03"]


@pytest.mark.parametrize("as_workbook", [False, True])
def test_progress_rises_while_a_file_is_read(as_workbook):
    rows = [["length"], *([10 + number / 1000] for number in range(5000))]
    text = "".join(f"{cell}\n" for [cell] in rows)
    shares = []
    source = workbook(Sheet=rows) if as_workbook else text
    read(read_lengths, source, on_progress=shares.append, class_width=1, lengths_are="exact")
    assert any(0.2 < share < 0.8 for share in shares)
    assert shares[-1] == 1

"""The layouts and spellings in which length files are kept."""

from pathlib import Path

import numpy as np
import pytest

from assessment.readers import FileError, ReadOptions, Upload, read_lengths

FILES = Path(__file__).parents[2] / "data" / "lengths"


def read(source, **more):
    notes = []
    source = FILES / source if "\n" not in source else Upload("lengths.csv", source.encode())
    return read_lengths(source, ReadOptions(on_note=notes.append), **more), " ".join(notes)


def test_years_down_across_and_dated_are_one_table():
    across, down, dated = (read(f"years-{x}.csv")[0] for x in ("collapsed", "long", "dated"))
    for other in (down, dated):
        assert other.sample_years.tolist() == across.sample_years.tolist() == [*range(2015, 2023)]
        assert other.counts.sum(axis=0).tolist() == across.counts.sum(axis=0).tolist()


def test_a_row_for_each_year_with_classes_across():
    lengths, _ = read("year,10,12,14,16\n2020,1,5,3,1\n2021,2,6,2,0\n")
    assert lengths.sample_years.tolist() == [2020, 2021]
    assert lengths.counts.T.tolist() == [[1, 5, 3, 1], [2, 6, 2, 0]]


def test_a_column_of_single_fish_for_each_year():
    lengths, _ = read("single-fish-by-year-columns.csv")
    cells = np.genfromtxt(FILES / "single-fish-by-year-columns.csv", delimiter=",", skip_header=1)
    assert lengths.sample_years.tolist() == [2021, 2022, 2023]
    assert lengths.counts.sum(axis=0).tolist() == np.isfinite(cells).sum(axis=0).tolist()


def test_an_open_lowest_class_is_left_out_with_a_note():
    lengths, notes = read("lowest-class-open.csv")
    assert lengths.edges[0] >= 10 and "'<10'" in notes


def test_classes_of_uneven_width_keep_their_limits():
    lengths, _ = read("length,count\n10-12,3\n12-14,9\n14-18,7\n18-26,2\n")
    assert (lengths.edges.tolist(), lengths.total.tolist()) == ([10, 12, 14, 18, 26], [3, 9, 7, 2])


def test_month_names_alone_are_one_assumed_year():
    lengths, notes = read("month-names-no-year.csv")
    assert lengths.dates is not None and lengths.sample_years is None and "no year" in notes


def test_the_year_serves_where_the_date_is_missing():
    lengths, notes = read("year-known-date-missing.csv")
    assert lengths.total.sum() == 4 and lengths.sample_years is not None and "no date" in notes


def test_a_unit_on_the_last_line():
    lengths, notes = read("unit-last-line.csv")
    assert lengths.total.sum() == 55 and lengths.edges[-1] < 1 and "mm" in notes


def test_doubled_tabs():
    lengths, notes = read("doubled-tabs.tsv")
    assert lengths.counts.any() and "Doubled tabs" in notes


@pytest.mark.parametrize(
    "header", ["TLength", "MeanLength", "talla", "len_bin", "LengthClass", "mid", "Lmids", "FL_cm"]
)
def test_the_usual_spellings_of_a_length_header(header):
    assert read(f"{header},count\n11,2\n13,7\n15,4\n")[0].total.tolist() == [2, 7, 4]


@pytest.mark.parametrize("column", ["sex", "gear", "survey", "stock"])
def test_groups_are_kept_apart_or_pooled_with_a_note(column):
    table = f"{column},length,count\nA,11,2\nA,13,7\nB,13,1\nB,15,4\n"
    pooled, notes = read(table)
    assert pooled.pooled == {column: ("A", "B")} and f"{column} column holds 'A', 'B'" in notes
    apart, _ = read(table, by_group=True)
    assert (apart.groups, apart.counts.sum(axis=0).tolist()) == ({column: ("A", "B")}, [9, 5])


def test_one_length_below_zero_among_thousands_is_left_out_by_its_row():
    rows = [f"2024-01-{1 + n // 60:02},{10.5 + n % 60},2" for n in range(1200)]
    lengths, notes = read("\n".join(["date,length,count", "2024-01-01,-0.5,1", *rows]))
    assert lengths.total.sum() == 2400 and "row 2" in notes
    with pytest.raises(FileError, match="row 2"):
        read("\n".join(["date,length,count", "2024-01-01,-0.5,1", *rows[:60]]))

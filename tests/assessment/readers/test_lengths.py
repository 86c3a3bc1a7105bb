from datetime import date
from pathlib import Path

import numpy as np
import pytest

from assessment.readers import read_lengths
from tests.assessment.readers.files import read, refusal, text_file, workbook

# Each of these holds the same two samples: classes from 10 to 14 cm, of which 12-13 is empty.
COUNTS = [[2, 0], [1, 3], [0, 0], [1, 1]]
DATES = [date(2024, 1, 15), date(2024, 2, 3)]
RECORDS = [(0, 10.5, 2), (0, 11.5, 1), (0, 13.5, 1), (1, 11.5, 3), (1, 13.5, 1)]


def long(header, row, days=("2024-01-15", "2024-02-03")):
    return header + "\n" + "".join(row(days[d], cm, n) + "\n" for d, cm, n in RECORDS)


def plain(day, cm, count):
    return f"{day},{cm},{count}"


def dated(*days):
    return long("date,length,count", plain, days)


CLEAN = long("date,length_cm,count", plain)
WIDE = "10.5,2,0\n11.5,1,3\n13.5,1,1\n"
SAME_SAMPLES = {
    "long": CLEAN,
    "wide": "length,2024-01-15,2024-02-03\n" + WIDE,
    "wide from R": '"","X2024.01.15","X2024.02.03"\n' + WIDE,
    "wide, out of order, with totals": (
        "ML,03/02/2024,15/01/2024,Total\n13.5,1,1,2\n11.5,3,1,4\n10.5,,2,2\nTotal,4,4,8\n"
    ),
    "wide under a header of two rows": "Mid-length (cm),Samples,\n,15 Jan 2024,3 Feb 2024\n" + WIDE,
    "wide with an unnamed total": "length,2024-01-15,2024-02-03\n" + WIDE + ",4,4\n",
    "one fish a row": long("Date,TL", lambda d, cm, n: "\n".join([f"{d},{cm + 0.2}"] * n)),
    "numbered fish": "No.,date,length,weight\n"
    + "".join(
        f"{number},{DATES[d]},{cm},20\n"
        for number, (d, cm) in enumerate((d, cm) for d, cm, n in RECORDS for _ in range(n))
    ),
    "mm": long("Sampling date,TL_mm,Frequency", lambda d, cm, n: f"{d},{cm * 10:g},{n}"),
    "mm in a row of units": long("date,length,n\n,mm,no.", lambda d, cm, n: f"{d},{cm * 10},{n}"),
    "mm in a column": long("date,length,n,unit", lambda d, cm, n: f"{d},{cm * 10},{n},mm"),
    "dates under any header": long("When caught,length,count", plain),
    "old workbook": Path(__file__).with_name("lengths.xls"),
    "units in cells": long("date,length,n", lambda d, cm, n: f"{d},{cm * 10:g} mm,{n}"),
    "ranges": long("DATE,Class,N", lambda d, cm, n: f"{d},{cm - 0.5:g} – {cm + 0.5:g},{n}"),
    "ranges to .9": long("date,class,n", lambda d, cm, n: f"{d},{cm - 0.5}-{cm + 0.4:.1f},{n}"),
    "lower limits": long("date,Lower limit,n", lambda d, cm, n: f"{d},{cm - 0.5},{n}"),
    "both limits": long("date,from,to,n", lambda d, cm, n: f"{d},{cm - 0.5},{cm + 0.5},{n}"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": long("date,length,n", lambda d, cm, n: f'{d},"{int(cm)},5",{n}'),
    "tabs in UTF-16": text_file(CLEAN.replace(",", "\t"), "utf-16"),
    "UTF-16 without a mark": text_file(CLEAN, "utf-16-le"),
    "byte-order mark": text_file(CLEAN.replace("\n", "\r\n"), "utf-8-sig"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "Windows title": text_file("Données de pêche, 2024\n\n" + CLEAN, "cp1252"),
    "declared delimiter": "sep=|\n" + CLEAN.replace(",", "|"),
    "totals and notes": CLEAN + ",,\nTOTAL,,8\n\nSource: the harbour's ledger\n",
    "pasted together": CLEAN.replace("2024-02-03,11", "date,length_cm,count\n2024-02-03,11"),
    "extra columns": long("Remarks,date,length,count,depth", lambda *r: f"ok,{plain(*r)},12"),
    "Bengali digits": CLEAN.translate(str.maketrans("0123456789", "০১২৩৪৫৬৭৮৯")),
    "day first": dated("15/01/2024", "03/02/2024"),
    "month first": dated("1/15/24", "2/3/24"),
    "month names": dated("15-Jan-24", '"February 3rd, 2024"'),
    "French months": dated("15 janv. 2024", "3 février 2024"),
    "Excel serials": dated("45306", "45325"),
    "times in another zone": dated("2024-01-15T00:10:00+05:30", "2024-02-03 23:50"),
    "date in three columns": long("year,month,day,length,n", plain, ("2024,1,15", "2024,Feb,3")),
    "workbook": workbook(
        Notes=[["Goatfish"]],
        Data=[
            ["Lengths"],
            [],
            [None, "Length (cm)", *DATES],
            [None, 10.5, 2],
            [None, 11.5, 1, 3],
            [None, 13.5, 1, 1],
            [None, "Total", "=SUM(C4:C6)", "=SUM(D4:D6)"],
        ],
    ),
}


@pytest.mark.parametrize("name", SAME_SAMPLES)
def test_every_way_of_keeping_lengths_gives_the_same_samples(name):
    lengths = read(read_lengths, SAME_SAMPLES[name])
    assert lengths.edges.tolist() == [10, 11, 12, 13, 14]
    assert lengths.counts.tolist() == COUNTS
    assert lengths.dates.tolist() == DATES


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        (dated("03/04/2024", "05/04/2024"), 2, "--date-order dmy or --date-order mdy"),
        ("length,03/04/2024,05/06/2024\n" + WIDE, 1, "--date-order"),
        (dated("15/01/2024", "02/23/2024"), 5, "day first"),
        (dated("2024-01-15", "2024-02-30"), 5, "not a date"),
        ("length,2024-01-15,2024-02-30\n" + WIDE, 1, "not a date"),
        ("length,2024-01-15,\n" + WIDE, 1, "no header"),
        ("length;count\n10;1,234\n11;2,345\n", 2, "--decimal-mark"),
        ("length,count\n10.5,3\n11,5,4\n12.5,1\n", 3, "3 cells"),
        ("Title\n\nlength,count\n10.5,3\n\n11.5,many\n", 6, "'many' is not a number"),
        ("length,count\n10.5,-3\n11.5,1\n", 2, "below 0"),
        ("length,count\n10.5,inf\n11.5,1\n", 2, "not a number"),
        ("length,count\n10.5,NA\n11.5,1\n", 2, "count is missing"),
        ("length,count\n10.5,1\n,4\n12.5,1\n", 3, "length is missing"),
        ("length,count\n10-12,1\n11-13,4\n", 3, "overlaps"),
        ("length,count\n10+,1\n11,4\n12,1\n", 2, "open-ended"),
        ("length,count\n" + "".join(f"{n}.5,1\n" for n in range(9)) + "9.7,1\n", 11, "doesn't fit"),
        ("length,count\n800,1\n900,2\n", 1, "--length-unit"),
        ("Lengths in mm\nlength,count\n80,1\n90,2\n", 2, "--length-unit"),
        ("TL,FL,count\n10,9,1\n11,10,2\n", 1, "--column length=HEADER"),
        (long("date,length,ikan", plain), 1, "--column count='ikan'"),
        ("species,length,count\nNAN,10,1\nINF,11,2\n", 1, "--only species="),
        ('length,count,note\n10,1,"torn\n11,2,\n12,3,\n', 2, "quotation mark"),
        (CLEAN[:-3], 6, "cut short"),
        ("length,count\n10,0\n11,0\n", 1, "no fish"),
        ("length,%\n10,60\n11,40\n", 1, "no column 'count'"),
        ("length,count\n06-Jul,3\n13-14,2\n", 2, "Excel turns"),
        ("length,count\n", 1, "no rows"),
        ("age,count\n1,2\n", 1, "no column 'length'"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_row_and_cause(text, row, words):
    error = refusal(read_lengths, text)
    assert error.problems[0].row == row
    assert words in str(error)
    assert str(error).startswith(f"file.csv, row {row}")


@pytest.mark.parametrize(
    ("text", "options", "edges", "total"),
    [
        ("length,No.\n10,1\n11,2\n12,3\n", {}, [9.5, 10.5, 11.5, 12.5], [1, 2, 3]),
        ("length,n\n10,1\n11,2\n", {}, [9.5, 10.5, 11.5], [1, 2]),
        ("length,n\n10,1\n11,2\n", {"lengths_are": "lower"}, [10, 11, 12], [1, 2]),
        ("length,n\n10,1\n11,2\n", {"lengths_are": "upper"}, [9, 10, 11], [1, 2]),
        ("length,n\n105,1\n115,2\n", {"length_unit": "mm"}, [10, 11, 12], [1, 2]),
        ("length,n\n10.5,1\n12.5,2\n", {"class_width": 1}, [10, 11, 12, 13], [1, 0, 2]),
        ("length,n\n10.5,1\n11.5,2\n12.5,4\n", {"class_width": 2}, [10, 12, 14], [3, 4]),
        ("length,n\n10.25,1.5\n10.75,2.25\n", {}, [10, 10.5, 11], [1.5, 2.25]),
        ("length,n\n10-14,1\n15-19,2\n25-29,3\n", {}, [10, 15, 20, 25, 30], [1, 2, 0, 3]),
        ("length,n\n10-12,1\n12-17,2\n", {}, [10, 12, 17], [1, 2]),
        ("length,n\n10,1\n11,\n12,-\n13,2\n", {}, [9.5, 10.5, 11.5, 12.5, 13.5], [1, 0, 0, 2]),
        ('length,n\n10,"12,34,567"\n11,"1,234"\n', {}, [9.5, 10.5, 11.5], [1234567, 1234]),
        ("length;n\n10,5;1.234\n11,5;2\n", {}, [10, 11, 12], [1234, 2]),
        ("length;n\n10;1,234\n11;2\n", {"decimal_mark": "comma"}, [9.5, 10.5, 11.5], [1.234, 2]),
        ("length\n12,3\n12,0\n13,9\n", {}, [12, 13, 14], [2, 1]),
        ("TL_mm\n3\n7\n3\n", {"class_width": 0.1}, [0.3, 0.4, 0.5, 0.6, 0.7, 0.8], [2, 0, 0, 0, 1]),
        (
            "ukuran,ikan\n10-11,4\n",
            {"columns": {"length": "Ukuran", "count": "ikan"}},
            [10, 11],
            [4],
        ),
        (
            "species,length,n\nNAN,10-11,1\nINF,11-12,2\n",
            {"only": {"species": "nan"}},
            [10, 11],
            [1],
        ),
    ],
)
def test_classes_and_counts(text, options, edges, total):
    lengths = read(read_lengths, text, **options)
    assert lengths.edges.tolist() == edges
    assert lengths.total.tolist() == total


@pytest.mark.parametrize(("order", "first"), [("dmy", "2024-04-03"), ("mdy", "2024-03-04")])
def test_the_flag_settles_the_order_of_dates(order, first):
    lengths = read(read_lengths, dated("03/04/2024", "05/04/2024"), date_order=order)
    assert str(lengths.dates[0]) == first


def test_a_month_with_no_fish_is_a_column_of_zeros():
    lengths = read(read_lengths, dated("Jan 2024", "2024-02") + "Mar-24,,0\n")
    assert lengths.dates.astype(str).tolist() == ["2024-01-15", "2024-02-15", "2024-03-15"]
    assert lengths.fish_measured.tolist() == [4, 4, 0]


def test_boats_of_one_date_are_separate_samples():
    rows = ("A,trawl,10.5,1", "B,trawl,10.5,2", "A,seine,11.5,4", "A,trawl,11.5,8")
    text = "date,boat,gear,length,n\n" + "".join(f"2024-01-15,{row}\n" for row in rows)
    lengths = read(read_lengths, text)
    assert lengths.labels == ("seine A", "trawl A", "trawl B")
    assert lengths.counts.tolist() == [[0, 1, 2], [4, 8, 0]]


@pytest.mark.parametrize(
    ("measured", "fish"),
    [
        ("60,60,60,9,9", [60, 9]),
        ("60,,,9,", [60, 9]),
        ("1,2,3,1,1", [6, 2]),
        ("2,4,6,4,4", [12, 8]),
    ],
)
def test_a_total_measured_that_is_repeated_is_not_summed(measured, fish):
    rows = ["2020,10,100", "2020,11,200", "2020,12,300", "2021,10,50", "2021,11,50"]
    lines = map(",".join, zip(rows, measured.split(","), strict=True))
    lengths = read(read_lengths, "\n".join(["year,length,count,measured", *lines]))
    assert lengths.fish_measured.tolist() == fish


def test_the_repeated_totals_of_two_gears_add_up_when_they_are_pooled():
    rows = "a,10,5,40\na,11,9,40\nb,10,7,40\nb,11,8,40\n"
    assert read(read_lengths, f"gear,length,count,measured\n{rows}").measured.tolist() == [80]


@pytest.mark.parametrize(
    "text",
    [
        "year,last_year,length,count\n2011,2015,10,1\n2011,2015,11,2\n2016,,10,3\n2016,,11,4\n",
        "length,2011-2015,2016\n10,1,3\n11,2,4\n",
    ],
)
def test_a_sample_may_be_pooled_over_years(text):
    lengths = read(read_lengths, text)
    assert lengths.sample_years.tolist() == [2011, 2016]
    assert lengths.last_years.tolist() == [2015, 2016]
    assert lengths.counts.tolist() == [[1, 3], [2, 4]]


def test_fishing_seasons_are_not_pooled_years():
    assert read(read_lengths, "length,2011-2012,2012-2013\n10,1,3\n11,2,4\n").last_years is None


def test_fish_really_measured_travel_with_raised_counts():
    lengths = read(read_lengths, "length,count,measured\n10,250.5,3\n11,167,2\n")
    assert lengths.fish_measured.tolist() == [5]


def test_single_fish_written_as_mid_points_keep_their_classes():
    lengths = read(read_lengths, "length\n" + "11\n13\n15\n17\n19\n23\n" * 2)
    assert lengths.edges.tolist() == list(range(10, 25, 2))


def test_what_was_skipped_is_noted():
    notes = []
    read(read_lengths, CLEAN + "Total,,8\n", on_note=notes.append)
    assert notes == ["file.csv: Skipped as a total: row 7."]


@pytest.mark.parametrize(
    ("name", "labels"),
    [("mean-length", ("1960", "1970", "1980")), ("covered-codend", ("codend", "cover"))],
)
def test_headers_that_are_not_dates_become_labels(worked, name, labels):
    lengths = read_lengths(worked / f"{name}.csv")
    assert (lengths.labels, lengths.dates) == (labels, None)


def test_a_plus_group_is_marked(worked):
    hake = read_lengths(worked / "hake.csv")
    assert hake.plus_group
    assert (hake.edges[-2], hake.total[-1]) == (84, 46)


def test_the_clam_samples_are_read_cell_for_cell(reference):
    path = reference / "public" / "alba.csv"
    cells = np.loadtxt(path, delimiter=",", skiprows=1)
    lengths = read_lengths(path)
    assert np.array_equal(np.column_stack([lengths.midpoints, lengths.counts]), cells)

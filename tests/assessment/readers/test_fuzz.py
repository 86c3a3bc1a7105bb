"""Damaged files give a table or a `FileError`; respelled ones give the same table."""

import csv
import io
import zipfile
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessment import readers
from assessment.readers import Column, FileError, ReadOptions, Upload
from tests.assessment.readers.files import text_file, workbook

pytestmark = pytest.mark.filterwarnings("error")

LONG = "2024-01-15,D,SAR,1,10.5,3\n2024-01-15,D,SAR,1,11.5,4\n2024-02-15,D,SAR,2,13.5,1"
SEEDS = {
    "long": (readers.read_lengths, "date,centre,species,boat,length,count\n" + LONG),
    "wide": (readers.read_lengths, "length,15/01/2024,15/02/2024\n10-11,1,2\n11-12,3,\n12+,5,6"),
    "fish": (readers.read_lengths, "year,month,day,TL_mm\n2024,1,5,101\n2024,1,5,98\n2024,2,5,98"),
    "records": (readers.read_length_records, "date,centre,species,boat,length,count\n" + LONG),
    "centres": (readers.read_centres, "state,district,zone,centre,stratum\nS,D,Z,A,m\nS,D,Z,B,m"),
    "gears": (readers.read_gears, "code,name,sector\n03.11,Beam,big\n01,Seine,"),
    "species": (readers.read_species, "code,name,local_names,measure,a,b\nNAN,Smelt,x;y,fork,1,3"),
    "landings": (
        readers.read_landings,
        "date,centre,period,gear,boats_landed,boat,crew,hours,species,baskets,basket_kg,weight_kg\n"
        "2024-01-15,D,night,G,2,1,3,4,SAR,2,20,\n2024-01-15,D,night,G,2,1,3,4,MAC,,,5\n"
        "2024-01-15,D,morning,,0,,,,,,,",
    ),
    "yearbook": (
        readers.read_totals,
        "2019\nSpecies,Jan,Feb,Mar,Total\nSAR,1,-,2,3\nTotal,1,0,2,3\n2020\nSpecies,Feb,Jan\nSAR,3,4",
    ),
    "matrix": (
        lambda source, options: readers.read_matrix(source, Column("age", "age"), options),
        "age,1974,1975\n0,5,6\n1,4,4\n2+,7,8",
    ),
    "table": (
        lambda source, options: readers.read_table(
            source, [Column("length", "class", blank=True), Column("weight_g", "grams")], options
        ),
        "length,weight_g\n25-30,160\n30-35,260\n35+,420",
    ),
}
AWKWARD = [
    *(
        "",
        " ",
        "0",
        "-1",
        "1e999",
        "1e-320",
        "9" * 400,
        "nan",
        "NA",
        "-",
        ".",
        ",",
        "1,234",
        "1.234",
    ),
    *("Total", "n", "length", "count", "date", "5-3", "0-0", "1+", "0+", "<5", "2400", "0.0001"),
    *("2024-13-01", "03/04/05", "45000", "Jan", "0000-00-00", "²", "½", "٣", "=A1", "#N/A", "5 kg"),
    *('"', "\n", "\t", ";", "\x00", "mm", "12:30", "50%", "2010"),
]
cells = st.sampled_from(AWKWARD) | st.text(max_size=6)
options = st.builds(
    ReadOptions,
    **{
        name: st.sampled_from([None, None, None, *values])
        for name, values in {
            "date_order": ["mdy", "ymd"],
            "decimal_mark": ["comma"],
            "lengths_are": ["lower", "upper", "exact"],
            "class_width": [0.3, 2],
        }.items()
    },
)


@st.composite
def damaged(draw, text):
    rows = [line.split(",") for line in text.splitlines()]
    for _ in range(draw(st.integers(1, 4))):
        row = rows[draw(st.integers(0, len(rows) - 1))]
        at, cell = draw(st.integers(0, len(row))), draw(cells)
        change = draw(st.sampled_from(["cell", "cell", "cell", "column", "insert", "copy"]))
        if change == "copy":
            rows.append(list(row))
        for each in rows[1:] if change == "column" else [row]:
            each[at : at + (change != "insert")] = [cell]
    return "\n".join(map(",".join, rows))


def read_or_refuse(reader, source, settings):
    try:
        assert reader(source, settings) is not None
    except FileError as error:
        assert str(error).startswith(source.name)
        assert error.problems


@pytest.mark.parametrize("name", SEEDS)
@given(data=st.data(), settings=options)
def test_damaged_cells_never_crash_a_reader(name, data, settings):
    reader, text = SEEDS[name]
    read_or_refuse(reader, text_file(data.draw(damaged(text))), settings)


@given(st.sampled_from([b"", b"\xff\xfe", b"length\n", b"PK\x03\x04"]), st.binary(max_size=80))
def test_random_bytes_never_crash_a_reader(start, rest):
    read_or_refuse(readers.read_lengths, Upload("file", start + rest), None)


BOOK = workbook(Data=[["date", "length", "count"], [date(2024, 1, 15), 10.5, 3]]).content


@given(
    st.sampled_from(["sheet1", "workbook.xml", "styles"]), st.floats(0, 1), st.binary(max_size=4)
)
def test_a_damaged_workbook_never_crashes_a_reader(part, where, junk):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            xml = old.read(name)
            at = int(where * len(xml))
            new.writestr(name, xml[:at] + junk + xml[at + 1 :] if part in name else xml)
    read_or_refuse(readers.read_lengths, Upload("file.xlsx", content.getvalue()), None)


@given(
    days=st.lists(
        st.dates(date(1990, 1, 1), date(2040, 1, 1)), min_size=1, max_size=3, unique=True
    ),
    counts=st.lists(st.integers(1, 10**8).map(lambda n: n / 1000), min_size=3, max_size=3),
    style=st.sampled_from(["%d/%m/%Y", "%m/%d/%y", "%d-%m-%y", "%d %B %Y", "%b-%d-%Y", "%Y%m%d"]),
    delimiter=st.sampled_from(";\t"),
    marks=st.sampled_from([".,", ",.", ", "]),
    number=st.sampled_from(["{:.3f}", "{:,.3f}", "{:,.0f}"]),
    encoding=st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_respelled_file_is_read_right_or_refused(
    days, counts, style, delimiter, marks, number, encoding
):
    spelled = [number.format(count + 1) for count in counts]
    local = str.maketrans(".,", marks)
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [["Date", "Length", "Frequency"]]
        + [
            [day.strftime(style), 10 + at, count.translate(local)]
            for day in days
            for at, count in enumerate(spelled)
        ]
    )
    try:
        lengths = readers.read_lengths(text_file(text.getvalue(), encoding))
    except FileError as error:
        assert "--date-order" in str(error) or "--decimal-mark" in str(error)
    else:
        assert lengths.dates.tolist() == sorted(days)
        assert lengths.counts[:, 0].tolist() == [float(n.replace(",", "")) for n in spelled]

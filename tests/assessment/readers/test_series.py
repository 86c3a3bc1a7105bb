import pytest

from assessment.readers import FileError, ReadOptions, Upload, read_index, read_stock_landings


def read(reader, text):
    notes = []
    return reader(Upload("file.csv", text.encode()), ReadOptions(on_note=notes.append)), notes


@pytest.mark.parametrize(
    "text",
    [
        "month,landings_kg\n2024-01,1500\n2024-02,500\n",
        "year,month,catch (t)\n2024,1,1.5\n2024,2,0.5\n",
        "Year;Month;Landings (kg)\n2024;Jan;1500\n2024;Feb;500\n",
    ],
)
def test_monthly_landings_come_in_kilograms(text):
    table, _ = read(read_stock_landings, text)
    assert table.to_dict("list") == {"month": ["2024-01", "2024-02"], "landings_kg": [1500, 500]}


def test_yearly_totals_dated_on_one_day_are_years():
    rows = "".join(f"{year}-01-01,5\n" for year in (2020, 2021, 2022))
    table, notes = read(read_stock_landings, f"date,landings_kg\n{rows}")
    assert table["year"].tolist() == [2020, 2021, 2022] and "read as a year's" in notes[-1]


def test_an_empty_cell_is_unknown_and_not_zero():
    table, _ = read(read_stock_landings, "year,gear,landings_kg,trips\n2020,a,,3\n2020,b,0,\n")
    assert table["landings_kg"].isna().tolist() == [True, False]
    assert table["trips"].isna().tolist() == [False, True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,gear,landings_kg\n2020,Trawl,1\n2020,trawl,2\n", "row 3.*twice"),
        ("year,landings_kg\n2020,-1\n", "row 2"),
        ("gear,landings_kg\ntrawl,1\n", "'month'"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(FileError, match=message):
        read(read_stock_landings, text)


def test_a_second_index_is_not_dropped_without_a_word():
    table, notes = read(read_index, "year,cpue,survey\n2020,3,40\n2021,2,35\n")
    assert table["index"].tolist() == [3, 2] and "'survey' is not used" in notes[0]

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


def cells(table):
    return table.astype(object).where(table.notna(), None).to_dict("list")


@pytest.mark.parametrize(
    "text",
    [
        "month,landings_kg\n1892,7\n2024-01,5\n",
        "year,month,landings_kg\n1892,,7\n2024,Jan,5\n",
        "year,month,landings_kg\n1892,NA,7\n,2024-01,5\n",
    ],
)
def test_old_yearly_totals_may_stand_before_monthly_ones(text):
    assert cells(read(read_stock_landings, text)[0]) == {
        "month": [None, "2024-01"],
        "year": [1892, 2024],
        "landings_kg": [7, 5],
    }


def test_a_year_is_not_counted_beside_its_own_months():
    with pytest.raises(FileError, match=r"row 3.*no month"):
        read(read_stock_landings, "year,month,landings_kg\n2024,1,7\n2024,,50\n")


@pytest.mark.parametrize(
    "text",
    [
        "year,landings_number,se_number\n1892,1500,100\n",
        "Year,Landings (numbers),SE\n1892,1500,100\n",
        "year,landings number (thousands),se_number\n1892,1.5,0.1\n",
        "year,landings_kg,landings_number,se_number\n1892,0,1500,100\n",
    ],
)
def test_counted_landings_come_in_single_fish(text):
    table, _ = read(read_stock_landings, text)
    assert cells(table.dropna(axis=1)) == {
        "year": [1892],
        "landings_number": [1500],
        "se_number": [100],
    }


def test_a_row_that_is_both_weighed_and_counted_keeps_its_weight():
    table, notes = read(read_stock_landings, "year,landings_kg,landings_number\n2020,5,9\n")
    assert cells(table) == {"year": [2020], "landings_kg": [5], "landings_number": [None]}
    assert "the weight is used" in notes[0]


def test_errors_and_the_equilibrium_catch_take_the_unit_of_the_landings():
    text = "year,gear,catch (t),se,equilibrium_catch\n2021,a,2,0.1,3\n2020,a,2,0.2,3\n2020,b,1,,\n"
    table = cells(read(read_stock_landings, text)[0])
    assert (table["se_kg"], table["equilibrium_catch"]) == ([100, 200, None], [None, 3000, None])
    with pytest.raises(FileError, match="one equilibrium catch"):
        read(read_stock_landings, text.replace("0.2,3", "0.2,4"))


def test_a_column_of_the_landings_that_is_not_read_is_named():
    _, notes = read(read_stock_landings, "year,landings_kg,discards\n2020,5,9\n")
    assert "'discards'" in notes[0]


def test_an_index_is_of_weight_or_of_numbers():
    rows = "2020,a,1,Number\n2021,a,0,\n2020,b,1,kg of fish\n2020,c,1,fish/h\n2020,d,1,\n"
    table, _ = read(read_index, f"year,name,index,unit\n{rows}")
    assert table["unit"].tolist() == ["number", "number", "weight", "number", "weight"]
    assert table["index"].tolist() == [1, 0, 1, 1, 1]
    with pytest.raises(FileError, match=r"row 3.*several units"):
        read(read_index, "year,index,unit\n2020,1,kg\n2021,1,t\n")

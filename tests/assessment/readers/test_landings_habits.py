"""Landings as offices keep them. Every figure is invented."""

import argparse
import re
import shlex
from dataclasses import replace

import pytest
from pytest import approx

from assessment.readers import (
    FileError,
    ReadOptions,
    Upload,
    add_read_arguments,
    read_centres,
    read_landings,
    read_length_records,
    read_options,
)
from tests.assessment.readers.files import sheets, zipped

VISIT, AT = "date,centre,period,gear,boats_landed,boat", "2024-04-04,Bay,morning,GILL,5"


def csv(header, *rows, at=AT):
    return Upload("a.csv", "\n".join([header, *(f"{at},{row}" for row in rows)]).encode())


def read(file, options=None):
    """The table, and all the notes as one text."""
    notes = []
    table = read_landings(file, replace(options or ReadOptions(), on_note=notes.append))
    return table, " ".join(notes)


def catches(table):
    lines = table[["boat", "species", "weight_kg"]].astype(object).fillna(0).to_numpy().tolist()
    return sorted(map(tuple, lines))


@pytest.mark.parametrize(
    ("header", "cells", "column", "value"),
    [
        ("Catch (tonnes)", "2", "weight_kg", 2000),
        ("Catch ('000 kg)", "2", "weight_kg", 2000),
        ("Weight (x100 g)", "20", "weight_kg", 2),
        ("catch_lbs", "10", "weight_kg", 4.5359237),
        ("Catch (no.),Catch (kg)", "70,2", "weight_kg", 2),
        ("Catch (wet weight)", "2", "weight_kg", 2),
        ("quantity,UoM", "500,Grams", "weight_kg", 0.5),
        ("catch_unit,catch", "Quintal,2", "weight_kg", 200),
        ("Catch (boxes),Box weight (g)", "3,20000", "basket_kg", 20),
        ("weight_kg,Duration (min)", "1,90", "hours_fished", 1.5),
        ("weight_kg,duration_minutes", "1,90", "hours_fished", 1.5),
        ("weight_kg,Duration (hh:mm)", "1,1:30", "hours_fished", 1.5),
        ("weight_kg,duration,duration_unit", "1,90,minutes", "hours_fished", 1.5),
        ("weight_kg,Price (Rs/quintal)", "1,9000", "price_per_kg", 90),
        ("weight_kg,price_per_tonne", "1,90000", "price_per_kg", 90),
        ("weight_kg,Price (USD per 100 g)", "1,2", "price_per_kg", 20),
        ("weight,weight_unit,price,price_unit", "1,kg,9000,Rs/t", "price_per_kg", 9),
    ],
)
def test_a_unit_is_converted(header, cells, column, value):
    assert read(csv(f"{VISIT},species,{header}", f"1,SAR,{cells}"))[0][column].tolist() == approx(
        [value]
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *(
            (f"Catch ({unit})", "2")
            for unit in ("pcs", "Nos.", "boxes", "maund", "Rs", "%", "kg/hr")
        ),
        ("catch,unit", "2,baskets"),
        ("catch,catch_units", "2,numbers"),
        ("weight_kg,weight_unit", "2,g"),
        ("weight_kg,Duration (days)", "1,2"),
        ("weight_kg,duration,duration_unit", "1,2,days"),
        ("weight_kg,Price (per box)", "1,900"),
    ],
)
def test_another_quantitys_unit_is_refused(header, cells):
    with pytest.raises(FileError):
        read(csv(f"{VISIT},species,{header}", f"1,SAR,{cells}"))


def test_a_unit_in_the_title_or_under_the_header_counts():
    table = f"{VISIT},species,catch\n{{}}{AT},1,SAR,2\n"
    assert catches(read(Upload("a", f"Landings in tonnes\n{table.format('')}".encode()))[0]) == [
        ("1", "SAR", 2000)
    ]
    for text in (f"Catch in numbers\n{table.format('')}", table.format(",,,,,,,nos\n")):
        with pytest.raises(FileError, match="not that of a weight"):
            read(Upload("a", text.encode()))


TWO_BOATS = [("1", "MAC", 30), ("1", "SAR", 10), ("2", "MAC", 5), ("2", "SAR", 20)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Total catch (kg),Sp. wt (kg)", ["40,10", "40,30", "25,20", "25,5"]),
        ("weight_kg,kg_of_species", ["40,10", "40,30", "25,20", "25,5"]),
        ("catch,wt", ["10,40", "30,40", "20,25", "5,25"]),
        ("Total weight,Weight (g)", ["40,10000", ",30000", "25,20000", ",5000"]),
    ],
)
def test_a_trips_total_is_told_from_each_species_weight(header, cells):
    rows = map(",".join, zip(["1,SAR", "1,MAC", "2,SAR", "2,MAC"], cells, strict=True))
    table, notes = read(csv(f"{VISIT},species,{header}", *rows))
    assert catches(table) == TWO_BOATS
    assert "the boat's total" in notes


@pytest.mark.parametrize("name", ["Total", "All species", "ALL", "all fish", "Total catch", "Mot"])
def test_a_row_for_all_species_is_not_added_to_its_parts(name):
    rows = ["1,SAR,10", "1,MAC,30", f"1,{name},40", f"2,{name},25", "2,SAR,20", "2,MAC,5"]
    table, notes = read(csv(f"{VISIT},species,weight_kg", *rows))
    assert catches(table) == TWO_BOATS
    assert "row 4, 5" in notes


def test_a_total_alone_and_a_code_that_only_looks_like_one_are_kept():
    rows = ["1,SAR,10", "1,ALL,3", "2,Total,25"]
    table, notes = read(csv(f"{VISIT},species,weight_kg", *rows))
    assert catches(table) == [("1", "ALL", 3), ("1", "SAR", 10), ("2", "Total", 25)]
    assert "only a total" in notes


@pytest.mark.parametrize(
    ("header", "kept", "lost"),
    [
        ("Fate", "Retained", "Discarded dead"),
        ("sort", "sold", "Released"),
        ("discarded", "no", "yes"),
        ("retained", "1", "0"),
        ("disposition", "R", "D"),
        ("catch_type", "K", "R"),
    ],
)
def test_catch_that_was_not_landed_is_left_out_and_its_boat_stays(header, kept, lost):
    rows = [f"1,SAR,10,{kept}", f"1,MAC,30,{lost}", f"2,MAC,5,{lost}"]
    table, notes = read(csv(f"{VISIT},species,weight_kg,{header}", *rows))
    assert catches(table) == [("1", "", 0), ("1", "SAR", 10), ("2", "", 0)]
    assert "35 kg" in notes


@pytest.mark.parametrize(("said", "landed"), [(5, 5), (1, 2)])
def test_a_boat_that_lands_twice_is_two_trips(said, landed):
    at = f"2024-04-04,Bay,morning,GILL,{said}"
    table, _ = read(
        csv(f"{VISIT},Trip ID,species,weight_kg", "Star,T2,SAR,30", "Star,T1,SAR,10", at=at)
    )
    assert catches(table) == [("Star", "SAR", 10), ("Star (trip 2)", "SAR", 30)]
    assert set(table["boats_landed"]) == {landed}


def test_a_trips_id_stands_in_for_its_boat_and_parts_for_the_date():
    file = csv(
        "Year,Month,Day,site,gear,boats_landed,trip_id,species,weight_kg",
        "T1,SAR,10",
        at="2024,Apr,4,Bay,GILL,2",
    )
    table, notes = read(file)
    assert table[["period", "boat"]].to_numpy().tolist() == [["all day", "T1"]]
    assert str(table["date"].iloc[0].date()) == "2024-04-04"
    assert "whole day" in notes


def test_a_run_of_calendar_days_is_put_back_to_noon_to_noon():
    seen = ["04,afternoon", "05,night", "05,morning", "05,afternoon", "06,night", "06,morning"]
    rows = [f"2024-04-{each},Bay,,0,,," for each in [*seen, "09,morning"]]
    text = "\n".join(["date,tide,centre,gear,boats_landed,boat,species,weight_kg", *rows])
    assert read(Upload("a", text.encode()))[0]["date"].dt.day.tolist() == [4, 4, 4, 5, 5, 5, 9]


def test_only_columns_that_could_matter_are_noted():
    header = f"{VISIT},species,weight_kg,Remarks,Enumerator"
    assert read(csv(header, "1,SAR,10,Windy,E1"))[1] == ""
    notes = read(csv(f"{header},Raising factor,Condition,Xyz", "1,SAR,10,Windy,E1,4,gutted,7"))[1]
    for words in ("whole catch", "whole, fresh fish", "'Xyz'"):
        assert words in notes
    assert "crew" not in notes


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("SAR,MAC,Depth,Hauls", ["1,10,30,12,2", "2,20,5,14,3", "3,-,0,9,1"]),
        ("SAR_kg,MAC (g),MAC (no.),Fuel (kg)", ["1,10,30000,7,50", "2,20,5000,2,50", "3,,,,50"]),
        ("SAR (kg),MAC,Total catch", ["1,10,30,40", "2,20,5,25", "3,0,0,0"]),
    ],
)
def test_species_across_the_columns(header, rows):
    assert catches(read(csv(f"{VISIT},{header}", *rows))[0]) == [*TWO_BOATS, ("3", "", 0)]


def test_a_species_across_in_numbers_alone_is_refused_and_not_lost():
    with pytest.raises(FileError, match="Crab"):
        read(csv(f"{VISIT},SAR (kg),Crab (nos)", "1,10,30"))


def trips(header, *keys):
    return "\n".join([header, *(f"{AT},{boat},{key}" for boat, key in enumerate(keys, 1))])


def lines(header, one, two):
    return f"{header}\nSAR,10,{one}\nMAC,30,{one}\nSAR,20,{two}\nMAC,5,{two}"


ODK = {
    "form": trips("v-date,v-centre,v-period,t-gear,t-boats_landed,t-boat,KEY", "u:a", "u:b", "u:c"),
    "catch": lines("c-species,c-weight_kg,PARENT_KEY", "u:a", "u:b"),
}
SEVERAL_SHEETS = {
    "ODK": lambda: sheets(**ODK),
    "ODK's zip": lambda: zipped(**ODK),
    "an id": lambda: sheets(
        Species="species,name\nSAR,Sardine",
        Catches=lines("species,weight_kg,Trip no", 7, 8),
        Trips=trips(f"{VISIT},trip_no", 7, 8, 9),
    ),
    "a database's ids": lambda: sheets(
        trips=trips(f"{VISIT},id", 7, 8, 9), catches=lines("species,weight_kg,trip_id", 7, 8)
    ),
    "shared columns": lambda: sheets(
        Trips=trips(f"{VISIT},Total catch", 40, 25, 0),
        Catches=lines("species,weight_kg,date,boat", "2024-04-04,1", "2024-04-04,2"),
    ),
    "a repeat in a repeat": lambda: sheets(
        form=f"date,centre,period,gear,boats_landed,_index\n{AT},1",
        boats="b/boat,_index,_parent_table_name,_parent_index\n1,1,form,1\n2,2,form,1\n3,3,form,1",
        catch=lines(
            "b/catch/species,b/catch/kg,_parent_table_name,_parent_index", "boats,1", "boats,2"
        ),
    ),
}


@pytest.mark.parametrize("kind", SEVERAL_SHEETS)
def test_sheets_are_joined_and_a_trip_without_catches_is_an_empty_boat(kind):
    assert catches(read(SEVERAL_SHEETS[kind]())[0]) == [*TWO_BOATS, ("3", "", 0)]


def test_a_fault_on_either_sheet_is_placed_on_that_sheet():
    form, catch = ODK["form"], ODK["catch"]
    with pytest.raises(FileError, match=r"row 5, column 'PARENT_KEY \(sheet catch\)': No row"):
        read(sheets(form=form, catch=catch.replace("5,u:b", "5,u:z")))
    with pytest.raises(FileError, match=r"row 3, column 't-boats_landed \(sheet form\)'"):
        read(sheets(form=form.replace("5,2,", "x,2,"), catch=catch))


def test_lengths_on_a_repeat_sheet():
    form = "date,centre,species,_index\n2024-04-04,Bay,SAR,1\n2024-04-06,Bay,MAC,2"
    fish = "fish/length_cm,_index,_parent_index\n12,1,1\n14,2,1"
    table = read_length_records(sheets(form=form, fish=fish))
    assert (set(table["species"]), table["count"].sum()) == ({"SAR"}, 2)


def test_near_twins_in_a_frame_are_pointed_out_and_numbered_names_are_not():
    names = ["TN1", "TN 1", "Chennai", "Chenai", "Site A", "Site B", "Jetty 11", "Jetty 12"]
    text = "state,district,zone,centre,stratum\n" + "".join(f"S,D,Z,{n},major\n" for n in names)
    notes = []
    assert len(read_centres(Upload("a", text.encode()), ReadOptions(on_note=notes.append))) == 8
    assert re.findall("'(.*?)'", " ".join(notes)) == ["Chenai", "Chennai", "TN 1", "TN1"]


@pytest.mark.parametrize(
    ("text", "header"),
    [
        (f"{VISIT},species,Catch (maund)\n{AT},1,SAR,10", None),
        (f"{VISIT},species,Ojon\n{AT},1,SAR,10", "Ojon"),
        (f"{VISIT},Mach,weight_kg\n{AT},1,SAR,10", "Mach"),
        (f"{VISIT},species,catch,wt\n{AT},1,SAR,10,2\n{AT},1,MAC,0,3", "catch"),
        (f"{VISIT},species,total_weight\n{AT},1,SAR,5\n{AT},1,MAC,5", "total_weight"),
        (f"{VISIT},species,weight_kg,Duration (days)\n{AT},1,SAR,10,2", None),
        (f"{VISIT},species,weight_kg\n03/04/2024,Bay,morning,GILL,5,1,SAR,10", None),
        (f"{VISIT},species,weight_kg,fate\n{AT},1,SAR,10,A\n{AT},1,MAC,4,B", "A"),
        (f"{VISIT},species,weight_kg\n{AT},1,SAR,4\n,Bay,morning,GILL,5,2,SAR,6", None),
        (f"{VISIT} species weight_kg\n{AT} 1 SAR 10".replace(",", " "), None),
    ],
)
def test_the_advice_in_an_error_works_when_followed(text, header):
    with pytest.raises(FileError) as raised:
        read(Upload("a.csv", text.encode()))
    advice = re.sub(r"name (\w+) in (--fill-down)", r"\2 \1", raised.value.problems[0].message)
    flag = re.search(r"--[\w-]+ [\w=]+", advice)[0]
    parser = argparse.ArgumentParser()
    add_read_arguments(parser)
    given = parser.parse_args(shlex.split(re.sub("HEADER|CODE", str(header), flag)))
    assert read(Upload("a.csv", text.encode()), read_options(given))[0]["weight_kg"].sum() == 10


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Sardine (kg)", ["4 kg", "20 kg", ""]),
        ("Sardine （kg）", [4, 20, ""]),
        ("Sardine (kg)", [24, "-", "NA"]),
    ],
)
def test_a_species_column_is_never_passed_over_for_how_it_is_written(header, cells):
    rows = [f"{boat},{cell},6" for boat, cell in enumerate(cells)]
    table = read_landings(csv(f"{VISIT},{header},Mackerel (kg)", *rows))
    assert table.groupby("species")["weight_kg"].sum().to_dict() == {"Mackerel": 18, "Sardine": 24}


@pytest.mark.parametrize("month", ["4", "4.0", "4E+00", "４", "Apr"])
def test_a_month_apart_is_read_however_its_number_is_saved(month):
    header = f"year,month,day,{VISIT.removeprefix('date,')},species,weight_kg"
    table = read_landings(csv(header, "1,SAR,3", at=f"2024,{month},9,Bay,morning,GILL,5"))
    assert str(table["date"].iloc[0].date()) == "2024-04-09"

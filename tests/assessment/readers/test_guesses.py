"""No guess that matters is made quietly, and no single slip decides how the rest is read."""

import argparse

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from assessment.readers import (
    FileError,
    ReadOptions,
    add_read_arguments,
    read_frame_landings,
    read_landings,
    read_length_records,
    read_lengths,
    read_options,
    read_stock_landings,
    read_totals,
)
from tests.assessment.readers.files import read, refusal, sheets, text_file, told

DESIGNS = {
    read_landings: ("date,centre,gear,boats_landed,boat", "2024-06-03,Alpha,GN,50"),
    read_frame_landings: ("date,stratum,boat_type,trip", "2024-06-03,S,Canoe"),
}
either_design = pytest.mark.parametrize("reader", DESIGNS)


def catches(reader, header, *rows):
    visit, at = DESIGNS[reader]
    return "\n".join([f"{visit},species,{header}", *(f"{at},{row}" for row in rows)])


def kg(reader, text, **options):
    return read(reader, text, **options)["weight_kg"].sum()


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Catch Wt (Ton),Value", "12.5,25000"),
        ("Value,Landed quantity (kg)", "25000,12500"),
        ("Captura (t),Total", "12.5,25000"),
        ("Value", "12.5"),
        ("Value,Unit,Boats", "12500,kg,40"),
        ("Catch (t),Exports (t)", "12.5,3"),
    ],
)
def test_a_weight_wins_over_money(header, cells):
    text = f"area,year,species,{header}\nN,2020,SAR,{cells}"
    assert read(read_totals, text)["landings_kg"].tolist() == [12500]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Samaki,Value", "12.5,25000"),
        ("Samaki (t),Value", "12.5,25000"),
        ("Samaki (t),Total", "12.5,25000"),
        ("Samaki (t),Catch", "12.5,25000"),
        ("Samaki,Price,Total", "12.5,2000,25000"),
    ],
)
def test_totals_stop_where_two_columns_could_be_the_weight(header, cells):
    text = f"area,year,species,{header}\nN,2020,SAR,{cells}"
    assert "--column landings_kg=HEADER" in str(refusal(read_totals, text))
    chosen = {"landings_kg": header.split(",")[0]}
    assert read(read_totals, text, columns=chosen)["landings_kg"].tolist() == [12500]


@either_design
@pytest.mark.parametrize("header", ["Catch,Ojon (kg)", "Quantity,Weight of fish (kg)"])
def test_landings_stop_where_two_columns_could_be_the_weight(reader, header):
    text = catches(reader, header, "1,SAR,300,12", "1,MAC,20,5")
    assert "could be the column 'weight_kg'" in str(refusal(reader, text))


@either_design
@pytest.mark.parametrize(
    "header", ["Catch (kg),Ice (kg)", "Catch,Sold (kg)", "Weight,Quantity", "weight_kg,Catch (kg)"]
)
def test_a_column_that_is_plainly_something_else_stops_nothing(reader, header):
    assert kg(reader, catches(reader, header, "1,SAR,30,12", "1,MAC,20,7")) == 50


def test_the_day_of_entry_does_not_win_over_the_day_of_landing():
    header = "today,date_landed,centre,gear,boats_landed,boat,species,weight_kg"
    text = f"{header}\n2024-07-01,2024-06-03,Alpha,GN,4,1,SAR,5"
    assert "could be the column 'date'" in str(refusal(read_landings, text))


def test_what_no_country_port_or_boat_lands_is_refused():
    rows = "".join(f"Kilwa,2020,S{n},{2e6:.0f}\n" for n in range(30))
    text = f"area,year,species,catch\n{rows}"
    assert "60,000,000 t, which is more than any country" in str(refusal(read_totals, text))
    assert len(read(read_totals, text, columns={"landings_kg": "catch"}, units={"": "t"})) == 30
    assert "No stock" in str(refusal(read_stock_landings, "year,catch (t)\n2020,66849408"))
    for reader in DESIGNS:
        assert "No boat" in str(refusal(reader, catches(reader, "Catch (t)", "1,SAR,25000")))
    assert "No centre" in str(
        refusal(
            read_landings,
            catches(read_landings, "t", "1,SAR,5000"),
            columns={"weight_kg": "t"},
            units={"": "t"},
        )
    )


@either_design
@pytest.mark.parametrize("header", ["total_catch", "Catch (kg)"])
def test_a_boats_total_on_each_species_is_refused_despite_one_odd_boat(reader, header):
    rows = [f"{boat},{code},{20 + boat}" for boat in range(5) for code in ("SAR", "MAC")]
    text = catches(reader, header, *rows, "9,SAR,30", "9,MAC,31")
    assert "the boat's total" in str(refusal(reader, text))


@either_design
def test_one_odd_boat_does_not_hide_which_column_is_the_total(reader):
    rows = [f"{boat},{each}" for boat in range(4) for each in ("SAR,40,10", "MAC,40,30")]
    text = catches(reader, "weight_kg,kg_of_species", *rows, "9,SAR,40,10", "9,MAC,4O,30")
    assert "'4O' is not a number" in str(refusal(reader, text))
    assert kg(reader, text.replace("4O", "41")) == 200


@either_design
def test_one_odd_answer_does_not_bring_back_the_discards(reader):
    text = catches(reader, "weight_kg,discarded", "1,SAR,5,no", "2,SAR,6,yes", "3,SAR,7,yse")
    assert "row 4, column 'discarded'" in str(refusal(reader, text))


@either_design
def test_identical_rows_are_single_fish_only_where_a_length_shows_it(reader):
    fish = ["1,SAR,20,100", "1,SAR,20,100", "1,SAR,21,100"]
    assert kg(reader, catches(reader, "length_cm,weight_g", *fish)) == approx(0.3)
    # A fish of 20 cm does not weigh 100 kg: that is the species' catch, beside each fish.
    assert "repeats row" in str(refusal(reader, catches(reader, "length_cm,weight_kg", *fish)))
    twice = catches(reader, "weight_kg", "1,SAR,7", "1,SAR,7")
    assert "--keep-repeats" in str(refusal(reader, twice))
    assert kg(reader, twice, keep_repeats=True) == 14


def test_a_catch_far_above_all_others_is_named():
    rows = [f"{boat},SAR,{weight}" for boat, weight in enumerate((30, 12, 3100, 44, 8, 25))]
    assert (
        "3,100 kg in row 4"
        in told(read_landings, text_file(catches(read_landings, "weight_kg", *rows))).notes
    )


def fish(*slips, lengths=(20.5, 21.5, 22.5, 23.5, 24.5, 25.5, 26.5)):
    rows = (f"2020-06-15,A,SAR,{length}\n" for length in (*lengths * 20, *slips))
    return text_file("date,centre,species,length_cm\n" + "".join(rows))


@pytest.mark.parametrize(("slip", "kept"), [(232, 140), (2.3, 140), (22.3, 141), (45.5, 141)])
def test_one_mistyped_length_is_named_and_leaves_the_classes_alone(slip, kept):
    said = told(read_lengths, fish(slip))
    assert f"'{slip}' in row 142" in said.notes
    assert (said.result.counts.sum(), said.result.edges[:2].tolist()) == (kept, [20, 21])
    assert read_length_records(fish(slip))["count"].sum() == kept


def test_two_mistyped_lengths_do_not_hide_each_other():
    assert read_lengths(fish(245, 231)).edges[[0, 1, -1]].tolist() == [20, 21, 27]


def test_an_outlier_can_be_kept_and_still_leaves_the_classes_alone():
    lengths = read_lengths(fish(232.1, lengths=(20.1, 21.7, 22.4)), ReadOptions(keep_outliers=True))
    assert (lengths.counts.sum(), lengths.edges[1] - lengths.edges[0]) == (61, 1)


def test_one_mistyped_sex_costs_only_that_fish_its_sex():
    rows = "".join(f"2020-06-15,A,SAR,2{n},{sex}\n" for n, sex in enumerate("FMFMFN"))
    table = read(read_length_records, f"date,centre,species,length_cm,sex\n{rows}")
    assert sum(map(len, table["fish"])) == 5


def test_one_decimal_comma_or_one_date_does_not_change_the_other_rows():
    weights = catches(read_landings, "weight_kg", "1,SAR,1.250", "2,SAR,2.375", '3,SAR,"12,5"')
    assert "Only '12,5'" in str(refusal(read_landings, weights))
    rows = "".join(f"{day}/2024,20\n" for day in ("01/06", "02/06", "03/06", "05/06", "04/16"))
    assert "Only '04/16/2024'" in str(refusal(read_lengths, f"date,length\n{rows}"))


def only(text, *choices):
    parser = argparse.ArgumentParser()
    add_read_arguments(parser)
    flags = [word for choice in choices for word in ("--only", choice)]
    table = read_landings(text_file(text), read_options(parser.parse_args(flags)))
    return table[["gear", "boats_landed", "boat", "species"]].to_numpy().tolist()


MIXED = (
    "date,centre,gear,boats_landed,boat,species,weight_kg\n"
    "2024-06-03,A,GN,4,1,SAR,5\n2024-06-03,A,GN,4,1,MAC,6\n2024-06-03,A,GN,4,2,ANE,7\n"
    "2024-06-04,A,HL,2,1,TUN,8"
)


@pytest.mark.parametrize(
    "choices",
    [
        ["species=SAR", "Species=TUN"],
        ["species=SAR,TUN"],
        ["species!=MAC", "species!=ANE"],
    ],
)
def test_only_takes_several_values_and_a_boat_without_them_stays_as_empty(choices):
    assert only(MIXED, *choices) == [
        ["GN", 4, "1", "SAR"],
        ["GN", 4, "2", ""],
        ["HL", 2, "1", "TUN"],
    ]


def test_a_day_without_the_wanted_gear_stays_as_a_day_without_landings():
    assert only(MIXED, "gear!=GN") == [["", 0, "", ""], ["HL", 2, "1", "TUN"]]


BASES = {
    "landings": (read_landings, catches(read_landings, "Catch", "1,SAR,30", "1,MAC,20", "2,SAR,5")),
    "frame": (read_frame_landings, catches(read_frame_landings, "wt", "1,SAR,30", "1,MAC,20")),
    "totals": (read_totals, "area,year,species,Value\nN,2020,SAR,12\nN,2021,SAR,10"),
    "yearbook": (read_totals, "year,species,Jan,Feb,Mar\n2020,SAR,1,2,3\n2020,MAC,4,5,6"),
    "lengths": (read_lengths, "date,length\n2020-06-15,21\n2020-06-15,20\n2020-06-15,21"),
}
WORDS = (
    "total value weight catch kg t price number no count factor conversion live gutted sampled "
    "discarded unit species boat date status index key month Apr 2021 length remarks ice x"
)
headers = st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=2).map(" ".join)
cells = st.sampled_from(
    ["", "-", "0", "1", "2", "1.5", "700", "yes", "no", "g", "SAR", "Total", "gutted", "rejected"]
)


def total_of(result):
    if hasattr(result, "counts"):
        return result.counts.sum()
    return result.filter(regex="^(weight|landings)_kg$").sum(axis=None)


@given(
    base=st.sampled_from(list(BASES)),
    header=headers,
    column=st.lists(cells, min_size=3, max_size=3),
    other=st.none() | st.lists(headers, min_size=1, max_size=3),
)
def test_an_added_column_or_sheet_never_changes_a_total_without_saying_so(
    base, header, column, other
):
    reader, text = BASES[base]
    before = told(reader, text_file(text))
    lines = text.splitlines()
    wider = "\n".join(
        f"{line},{cell}" for line, cell in zip(lines, [header, *column], strict=False)
    )
    added = {"Extra": f"{','.join(other)}\n{','.join(column)}"} if other else {}
    try:
        after = told(reader, sheets(Data=wider, **added) if other else text_file(wider))
    except FileError:
        return
    account = after.account
    if other:
        assert "Extra" in account.sheets_used + account.sheets_unused
    if total_of(after.result) != approx(total_of(before.result)):
        is_used = any(f"'{header}'" in text for text in account.fields.values())
        assert is_used or f"'{header}'" in after.notes.replace("assumed to change nothing: '", "")

"""Processed fish become live weight. Every figure is invented."""

from math import nan

import pytest
from pytest import approx

from assessment.readers import (
    FileError,
    ReadOptions,
    read_frame_landings,
    read_landings,
    read_totals,
)
from tests.assessment.readers.files import text_file

VISIT, AT = "date,centre,gear,boats_landed,boat,species", "2024-06-03,Alpha,GN,4,B1,SOL"
LISTED = {"SOL": {"gutted": 1.25, "headed": 1.5}}


def line(header, cells, factors=LISTED):
    file = text_file(f"{VISIT},{header}\n{AT},{cells}")
    return read_landings(file, conversion_factors=factors).iloc[0]


@pytest.mark.parametrize(
    ("header", "cells", "landed"),
    [
        ("weight_kg,presentation,conversion factor", "20,FIL,1.5", 20),
        ("weight_kg,Conversion", "24,1.25", 24),
        ("weight_kg,presentation", "24,GUT", 24),
        ("weight_kg,presentation", "20,H&G", 20),
        ("weight_kg,Condition", "20,Headed and gutted", 20),
        ("weight_kg,Estado", "24,eviscerado", 24),
        ("weight_kg,Gutted?", "24,yes", 24),
        ("Gutted weight (kg)", "24", 24),
        ("Weight (gutted)", "24", 24),
        ("baskets,basket_kg,presentation", "2,12,gutted", 24),
        ("weight_kg,Live weight (kg)", "26,30", 26),
        ("Dressed weight (g),Round weight (g)", "26000,30000", 26),
        ("weight_kg,presentation,processed_kg", "30,gutted,26", 26),
    ],
)
def test_both_weights_are_kept(header, cells, landed):
    assert line(header, cells)[["weight_kg", "processed_kg"]].tolist() == approx([30, landed])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("weight_kg,presentation", "30,WHL"),
        ("weight_kg,presentation,conversion factor", "30,whole,1.25"),
        ("weight_kg,Condition", "30,Frozen"),
        ("weight_kg,Gutted?", "30,no"),
        ("Live weight (kg),presentation,conversion factor", "30,GUT,1.25"),
        ("weight_kg,conversion factor", "30,25"),
    ],
)
def test_a_weight_that_is_live_already_is_not_converted(header, cells):
    assert line(header, cells)["weight_kg"] == 30


def test_the_catch_keeps_its_value():
    catch = line("weight_kg,presentation,price", "24,GUT,100")
    assert catch["weight_kg"] * catch["price_per_kg"] == approx(2400)


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("weight_kg,presentation", "24,dried", "No factor turns 'SOL', landed as 'dried'"),
        ("weight_kg,presentation", "24,XYZ", "No factor"),
        ("weight_kg,presentation,conversion factor", "24,GUT,0.8", "from 1 to"),
        ("weight_kg,presentation,conversion factor", "24,GUT,12.5", "far too high"),
        ("weight_kg,Condition", f"24,gutted\n{AT},5,guted", "landed as 'guted'"),
        ("weight_kg,live weight", "24,12", "less than the processed"),
        ("weight_kg,presentation,processed_kg", "30,gutted,30.3", "less than the processed"),
        ("weight_g,live weight", "24000,30000", "over 100 times the processed"),
        ("weight_kg,Conversion", "24,0.8", "--column conversion_factor="),
    ],
)
def test_what_cannot_be_converted_is_refused(header, cells, cause):
    with pytest.raises(FileError, match=cause):
        line(header, cells)


def test_a_general_factor_serves_one_presentation_only():
    general = {"SOL": {"processed": 1.25}}
    assert line("weight_kg,presentation", "24,GUT", general)["weight_kg"] == 30
    with pytest.raises(FileError, match="No factor"):
        line("weight_kg,presentation", f"24,GUT\n{AT},5,dried", general)


def test_species_across_the_columns_each_take_their_own_factor():
    text = "date,centre,gear,boats_landed,boat,presentation,SOL (kg),COD (kg)\n"
    file = text_file(text + "2024-06-03,Alpha,GN,4,B1,GUT,24,10")
    table = read_landings(file, conversion_factors=LISTED | {"COD": {"gutted": 1.2}})
    assert table["weight_kg"].tolist() == [30, 12]


def test_the_frame_design_converts_too():
    head = "date,stratum,boat_type,trip,species,weight_kg,presentation,conversion_factor"
    text = f"{head}\n2024-06-03,S,Canoe,1,SOL,24,GUT,"
    assert read_frame_landings(text_file(text + "1.25"))["weight_kg"].tolist() == [30]
    with pytest.raises(FileError, match="No factor"):
        read_frame_landings(text_file(text))


YEAR = "year,area,species"


def total(text, options=None, **said):
    table = read_totals(text_file(text), options, conversion_factors=LISTED, **said)
    return table.reindex(columns=["landings_kg", "processed_kg"]).to_numpy().ravel() / 1000


@pytest.mark.parametrize(
    ("text", "published"),
    [
        (f"{YEAR},tonnes,presentation\n2020,North,SOL,24,GUT", 24),
        (f"{YEAR},landings,Condition\n2020,North,SOL,20,headed", 20),
        (f"{YEAR},landings_t,conversion factor\n2020,North,COD,25,1.2", 25),
        (f"{YEAR},Gutted weight (t)\n2020,North,SOL,24", 24),
        (f"{YEAR},Landed weight (t),Live weight (t),Value\n2020,North,COD,26,30,9000", 26),
        (f"{YEAR},landings_kg,live_weight_kg\n2020,North,COD,26000,30000", 26),
        (f"{YEAR},Dressed weight (t),Round weight (t)\n2020,North,COD,26,30", 26),
        (f"Landings in tonnes (gutted weight)\n{YEAR},landings\n2020,North,SOL,24", 24),
        ("Desembarques en toneladas, peso eviscerado\narea,species,2020\nNorth,SOL,24", 24),
        (f"{YEAR},tonnes,presentation\n2020,North,SOL,8,GUT\n2020,North,SOL,20,whole", 28),
        (f"{YEAR},gear,t,presentation\n2020,North,SOL,GN,12,GUT\n2020,North,SOL,HL,10,H&G", 22),
        (f"{YEAR},t,presentation\n2020,North,SOL,24,GUT\n2020,North,Total,24,", 24),
    ],
)
def test_a_published_total_keeps_both_weights(text, published):
    assert total(text) == approx([30, published])


def test_each_figure_across_a_row_takes_the_factor_of_that_row():
    text = "area,species,presentation,2020,2021,Total\nNorth,SOL,GUT,24,8,32\nNorth,COD,WHL,5,6,11"
    assert total(text) == approx([30, 24, 10, 8, 5, nan, 6, nan], nan_ok=True)


def test_only_the_table_whose_title_says_so_is_converted():
    table = "Landings {}, {} weight\nspecies,tonnes\nSOL,24\n"
    text = table.format(2020, "gutted") + "\n" + table.format(2021, "live")
    assert total(text) == approx([30, 24, 24, nan], nan_ok=True)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"{YEAR},Live weight\n2020,North,SOL,30", {}),
        (f"{YEAR},Live weight (t),presentation\n2020,North,SOL,30,GUT", {}),
        (f"{YEAR},Landed weight (t),Live weight (t)\n2020,North,SOL,,30", {"absent_is_nil": True}),
        (f"Live weight, raised from gutted weight\n{YEAR},tonnes\n2020,North,SOL,30", {}),
        ("year,area,Hair tail\n2020,North,30", {}),
        ("year,species,CF\n2020,SOL,30", {}),
    ],
)
def test_a_total_that_is_live_already_is_not_converted(text, said):
    assert total(text, **said) == approx([30, nan], nan_ok=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{YEAR},tonnes,presentation\n2020,North,COD,24,GUT", "No factor turns 'COD'"),
        ("year,area,Gutted weight (t)\n2020,North,24", "No factor turns 'all species'"),
        (f"{YEAR},landings_t,processed weight\n2020,North,SOL,30,24", "names no unit"),
        (f"{YEAR},t,presentation\n2020,North,SOL,4,GUT\n2020,North,SOL,5,gutted", "same period"),
        (
            f"{YEAR},t,Condition\n2020,N,SOL,4,gutted\n2020,N,SOL,2,headed\n2020,N,SOL,6,Total",
            "several presentations",
        ),
    ],
)
def test_a_total_that_cannot_be_converted_is_refused(text, cause):
    with pytest.raises(FileError, match=cause):
        total(text)


def test_the_user_can_overrule_a_title():
    text = f"Tonnes, converted from gutted weight\n{YEAR},tonnes\n2020,North,COD,30"
    with pytest.raises(FileError, match="--column presentation="):
        total(text)
    assert total(text, ReadOptions(columns={"presentation": ""}))[0] == 30

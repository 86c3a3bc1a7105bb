"""Exports of KoboToolbox and ODK Central. Every figure is invented."""

import pytest

from assessment.readers import FileError, ReadOptions, read_frame_landings, read_landings
from tests.assessment.readers.files import sheets, text_file, told, zipped

AT = "2024-06-03,Alpha,GN,4"
FORM = f"date,centre,gear,boats_landed,boat,_uuid,_index\n{AT},B1,a,1\n{AT},B2,b,2"
LINK = "_index,_parent_table_name,_parent_index"
CATCH = f"species,weight_kg,{LINK}\nSAR,20,1,form,1\nMAC,10,2,form,1\nSAR,30,3,form,2"
BOATS = {"B1": 30, "B2": 30}


def by_boat(file, **options):
    table = read_landings(file, ReadOptions(**options))
    return table[table["boat"] != ""].groupby("boat")["weight_kg"].sum().to_dict()


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("other/species,other/weight_kg", "ANE,5"),
        ("species_001,weight_kg_001", "ANE,5"),
        ("other_species,other_weight", "ANE,5"),
        ("weight_g,species2", "5000,ANE"),
        ("species,length_cm,weight_kg", "TUN,70,5"),
        ("species,baskets,basket_kg", "ANE,2,2.5"),
    ],
)
def test_a_second_repeat_of_catches_is_added(header, cells):
    file = sheets(form=FORM, catch=CATCH, more=f"{header},{LINK}\n{cells},1,form,2")
    table = read_landings(file)
    assert table["weight_kg"].fillna(table["baskets"] * table["basket_kg"]).sum() == 65
    assert len(table) == 4


def test_a_boat_with_catches_in_only_the_second_repeat_is_not_also_empty():
    first = f"species,weight_kg,{LINK}\nSAR,30,1,form,1"
    file = sheets(form=FORM, catch=first, more=first.replace("form,1", "form,2"))
    assert len(read_landings(file)) == 2
    assert by_boat(file) == BOATS


def test_a_fault_in_the_second_repeat_names_its_sheet():
    file = sheets(form=FORM, catch=CATCH, more=f"species,wt,{LINK}\nANE,x,1,form,2")
    with pytest.raises(FileError, match=r"row 2, column 'wt \(sheet more\)'"):
        read_landings(file)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("discards", f"species,weight_kg,{LINK}\nANE,5,1,form,2"),
        ("fish", f"species,length_cm,weight_g,{LINK}\nSAR,20,90,1,form,2"),
        ("muestra", f"species,weight_kg,{LINK}\nSAR,5,1,form,2"),
        ("lots", f"weight_kg,{LINK}\n5,1,catch,1"),
    ],
)
def test_a_repeat_that_is_no_further_catch_is_left_out_and_named(name, text):
    file = sheets(form=FORM, catch=CATCH, **{name: text})
    assert by_boat(file) == BOATS
    assert told(read_landings, file).account.sheets_unused == [name]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bycatch", f"species,weight_kg,{LINK}\nANE,5,1,form,2"),
        ("given_away", f"species,weight_kg,{LINK}\nSAR,5,1,form,2"),
        ("sharks", f"shark_type,shark_kg,{LINK}\nSKH,5,1,form,2"),
        ("other_catch", f"samaki,Uzito (kg),{LINK}\nANE,5,1,form,2"),
    ],
)
def test_a_repeat_that_may_be_catch_is_asked_about_and_the_answer_works(name, text):
    file = sheets(form=FORM, catch=CATCH, **{name: text})
    with pytest.raises(FileError, match='--sheet "form,catch"'):
        read_landings(file)
    assert by_boat(file, sheet="form,catch") == BOATS


def test_a_sheet_that_is_named_is_read_or_refused():
    file = sheets(form=FORM, catch=CATCH, sharks=f"shark_type,shark_kg,{LINK}\nSKH,5,1,form,2")
    with pytest.raises(FileError, match="'sharks' lacks a column"):
        by_boat(file, sheet="form,catch,sharks")


def test_only_on_a_column_of_the_catch_keeps_the_boat():
    catch = f"species,weight_kg,use,{LINK}\nSAR,20,sold,1,form,1\nSAR,4,home,2,form,2"
    assert by_boat(sheets(form=FORM, catch=catch), only={"use": "sold"}) == {"B1": 20, "B2": 0}


def test_a_species_in_the_form_itself_is_added_to_its_repeat_only_when_asked():
    form = (
        f"date,centre,gear,boats_landed,boat,species,weight_kg,_index\n{AT},B1,TUN,7,1\n{AT},B2,,,2"
    )
    file = sheets(form=form, catch=CATCH)
    with pytest.raises(FileError, match="to be added"):
        read_landings(file)
    assert by_boat(file, sheet="form,catch") == {"B1": 37, "B2": 30}


def test_species_side_by_side_are_refused_and_not_cut_to_the_first():
    text = (
        f"date,centre,gear,boats_landed,boat,species,weight,species_2,weight_2\n{AT},B1,SAR,3,MAC,4"
    )
    with pytest.raises(FileError, match="side by side"):
        read_landings(text_file(text))


SIBLINGS = {
    "form": "date,centre,_index\n2024-06-03,Alpha,1\n2024-06-05,Alpha,2",
    "counts": f"gear,boats_landed,{LINK}\nGN,4,1,form,1\nHL,6,2,form,1\nGN,9,3,form,2",
    "boats": f"gear,boat,{LINK}\nGN,B1,1,form,1\nGN,B2,2,form,2",
    "catch": f"species,weight_kg,{LINK}\nSAR,30,1,boats,1\nSAR,10,2,boats,2",
}


def test_counts_in_a_sibling_repeat_go_with_their_own_day_and_gear():
    table = read_landings(sheets(**SIBLINGS))
    rows = table[["gear", "boats_landed", "boat"]].assign(day=table["date"].dt.day)
    assert rows.to_numpy().tolist() == [["GN", 4, "B1", 3], ["HL", 6, "", 3], ["GN", 9, "B2", 5]]


def test_a_repeats_own_name_may_stand_before_its_fields():
    counts = SIBLINGS["counts"].replace("gear", "count_gear")
    boats = SIBLINGS["boats"].replace("gear", "boat_gear")
    assert by_boat(sheets(**SIBLINGS | {"counts": counts, "boats": boats})) == {"B1": 30, "B2": 10}


def test_a_day_without_any_count_is_not_taken_for_a_zero():
    form = SIBLINGS["form"] + "\n2024-06-07,Alpha,3"
    with pytest.raises(FileError, match=r"row 4.*sheet form.*Write 0 if no boat landed"):
        read_landings(sheets(**SIBLINGS | {"form": form}))


def test_a_sampled_gear_that_was_not_counted_is_refused():
    file = sheets(**SIBLINGS | {"boats": SIBLINGS["boats"].replace("GN,B2", "HL,B2")})
    with pytest.raises(FileError, match=r"row 3, column 'gear \(sheet boats\)'.*sheet 'counts'"):
        read_landings(file)


def test_boats_and_catches_may_both_be_repeats_of_the_form():
    catch = f"boat,species,weight_kg,{LINK}\nB1,SAR,30,1,form,1"
    assert by_boat(sheets(**SIBLINGS | {"catch": catch})) == {"B1": 30, "B2": 0}


def central(third, catch="SAR,900,u:c,u:c/1", review="ReviewState"):
    head = "SubmissionDate,v-date,v-centre,v-gear,v-boats_landed,v-boat,KEY"
    return {
        "form": f"{head},{review}\nT,{AT},B1,u:a,approved\nT,{AT},B2,u:b,\n{third}",
        "form-catch": "species,weight_kg,PARENT_KEY,KEY\nSAR,30,u:a,u:a/1\nSAR,30,u:b,u:b/1\n"
        + catch,
    }


@pytest.mark.parametrize(
    ("review", "word"),
    [
        ("ReviewState", "rejected"),
        ("_validation_status", "Not Approved"),
        ("_VALIDATION_STATUS", "validation_status_not_approved"),
        ("_validation_status", "Non approuvé"),
    ],
)
def test_a_rejected_submission_is_left_out_with_its_catches(review, word):
    file = zipped(**central(f"T,{AT},B3,u:c,{word}", review=review))
    assert by_boat(file) == BOATS
    account = told(read_landings, file).account
    assert (account.rows_read, account.rows_kept) == (6, 4)


def test_a_submission_with_issues_stays_and_an_unknown_review_is_asked_about():
    file = zipped(**central(f"T,{AT},B3,u:c,hasIssues"))
    assert by_boat(file)["B3"] == 900
    assert "have issues" in told(read_landings, file).notes
    assert by_boat(file, without={"ReviewState": "hasIssues"}) == BOATS
    with pytest.raises(FileError, match="marked 'Imekataliwa'"):
        read_landings(zipped(**central(f"T,{AT},B3,u:c,Imekataliwa")))


def test_a_rejected_row_of_a_flat_export_is_left_out():
    head = "date,centre,gear,boats_landed,boat,species,weight_kg,_validation_status"
    text = f"{head}\n{AT},B1,SAR,30,\n{AT},B2,SAR,30,Approved\n{AT},B3,SAR,oops,Not Approved"
    assert by_boat(text_file(text)) == BOATS


@pytest.mark.parametrize(
    "file",
    [
        lambda: sheets(form=f"{FORM}\n{AT},B2,b,3", catch=f"{CATCH}\nSAR,30,4,form,3"),
        lambda: sheets(form=f"{FORM}\n{AT},B2,b,2", catch=f"{CATCH}\nSAR,30,3,form,2"),
        lambda: zipped(**central(f"Later,{AT},B2,u:b,", "SAR,30,u:b,u:b/1")),
        lambda: sheets(
            form="start,date,centre,gear,boats_landed,boat,_uuid,_index\n"
            f"9:00:01,{AT},B1,a,1\n9:20:07,{AT},B2,b,2\n9:20:07,{AT},B2,c,3",
            catch=f"{CATCH}\nSAR,30,4,form,3",
        ),
        lambda: sheets(
            form="date,centre,gear,boats_landed,boat,_uuid,meta/deprecatedID,_index\n"
            f"{AT},B1,a,,1\n{AT},B2,b,uuid:c,2\n{AT},B2,c,,3",
            catch=f"{CATCH}\nSAR,300,4,form,3",
        ),
        lambda: text_file(
            "_id,date,centre,gear,boats_landed,boat,species,weight_kg,_uuid\n"
            f"1,{AT},B1,SAR,30,a\n2,{AT},B2,SAR,30,b\n3,{AT},B2,SAR,30,b"
        ),
    ],
    ids=["same id", "two exports", "Central", "same start", "edited", "flat"],
)
def test_one_submission_twice_counts_once(file):
    assert by_boat(file()) == BOATS


def test_one_id_with_two_catches_for_a_boat_is_asked_about():
    file = sheets(form=f"{FORM}\n{AT},B2,b,3", catch=f"{CATCH}\nSAR,35,4,form,3")
    with pytest.raises(FileError, match=r"row 4, column '_uuid \(sheet form\)'.*other answers"):
        read_landings(file)
    assert by_boat(file, without={"_index": "2"}) == {"B1": 30, "B2": 35}


def arrivals(header, picked, passed_over, empty=None):
    answers = [passed_over, picked, passed_over, picked, *[empty] * bool(empty)]
    rows = "\n".join(f"{boat},{each},{boat},form,1" for boat, each in enumerate(answers, 1))
    return sheets(
        form="date,centre,gear,boats_landed,_index\n2024-06-03,Alpha,GN,5,1",
        arrival=f"boat,{header},{LINK}\n{rows}",
        catch=f"species,weight_kg,{LINK}\nSAR,30,1,arrival,2\nSAR,30,2,arrival,4",
    )


@pytest.mark.parametrize(
    ("header", "picked", "passed_over"),
    [
        ("sampled", "yes", "no"),
        ("arrival/is_selected", "True", "False"),
        ("Was this boat interviewed?", "x", ""),
        ("refused", "no", "yes"),
        ("muestreado", "sí", "no"),
        ("outcome", "sampled", "not sampled"),
    ],
)
def test_a_boat_that_was_only_counted_is_not_empty_but_a_sampled_one_may_be(
    header, picked, passed_over
):
    assert by_boat(arrivals(header, picked, passed_over, picked)) == {"2": 30, "4": 30, "5": 0}


@pytest.mark.parametrize("header", ["lengths_sampled", "otoliths_sampled", "bio_sampled"])
def test_a_boat_whose_fish_were_not_sampled_is_still_empty(header):
    assert len(by_boat(arrivals(header, "yes", "no"))) == 4


def test_an_unknown_column_that_parts_the_empty_boats_is_asked_about():
    file = arrivals("dipilih", "ya", "tidak")
    with pytest.raises(FileError, match="--column sampled="):
        read_landings(file)
    assert len(by_boat(file, columns={"sampled": "dipilih"})) == 2
    assert len(by_boat(file, columns={"sampled": ""})) == 4
    assert len(by_boat(arrivals("any_catch", "yes", "no"))) == 4


@pytest.mark.parametrize("spell", [str.upper, str.title, str.lower])
def test_the_letter_case_of_headers_does_not_matter(spell):
    def respelt(tables):
        parts = {name: text.partition("\n") for name, text in tables.items()}
        return {name: f"{spell(head)}\n{rows}" for name, (head, _, rows) in parts.items()}

    assert by_boat(sheets(**respelt(SIBLINGS))) == {"B1": 30, "B2": 10}
    assert by_boat(zipped(**respelt(central(f"T,{AT},B3,u:c,rejected")))) == BOATS


def test_the_frame_design_reads_an_export_by_the_same_rules():
    form = "date,stratum,boat_type,trip,_validation_status,_index\n" + "\n".join(
        f"2024-06-03,S,Canoe,T{n},{review},{n}" for n, review in ((1, ""), (2, "Not Approved"))
    )
    assert read_frame_landings(sheets(form=form, catch=CATCH))["weight_kg"].tolist() == [20, 10]

import pytest

from assessment.readers import FileError, Upload, read_totals


def totals(text, **said):
    return read_totals(Upload("a.csv", text.encode()), **said).to_numpy().tolist()


@pytest.mark.parametrize(
    ("text", "said", "period"),
    [
        ("State,Species,Year,Landings (t)\nGoa,IOS,2020,3", {}, (1, 12)),
        ("area,species,year,month,catch_kg\nGoa,IOS,2020,Apr,3000", {}, (4, 1)),
        ("area,species,month,weight,unit\nGoa,IOS,2020-04,30,quintals", {}, (4, 1)),
        ("area,species,period,tonnes\nGoa,IOS,2020-Q2,3", {}, (4, 3)),
        ("area,species,year,quarter,tonnes\nGoa,IOS,2020,II,3", {}, (4, 3)),
        ("In '000 tonnes\nState,Species,2019,2020,Total\nGoa,IOS,-,0.003,0.003", {}, (1, 12)),
        ("State,Year,Jan-Mar (t),Apr-Jun (t)\nGoa,2020,,3\nTotal,,,3", {"species": "IOS"}, (4, 3)),
        ("Year,Qtr,Goa,Kerala,Total\n2020,2,3,NA,3", {"species": "IOS"}, (4, 3)),
        ("Year,IOS (t),RAG (t)\n2020,3,", {"area": "Goa"}, (1, 12)),
        ("area,species,year,gear,tonnes\nGoa,IOS,2020,Seine,1\nGoa,IOS,2020,Trawl,2", {}, (1, 12)),
    ],
)
def test_each_layout_gives_the_same_total(text, said, period):
    assert totals(text, **said) == [["Goa", "IOS", 2020, *period, 3000]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Year,Goa,Kerala\n2020,3,4", "areas or species"),
        ("area,year,tonnes\nGoa,2010-11,3", "not a calendar year"),
        ("area,2009-10,2010-11\nGoa,3,4", "financial years"),
        ("area,year,quarter,tonnes\nGoa,2010,5,3", "not a calendar quarter"),
        ("area,year,tonnes\nGoa,2010,3\ngoa,2010,4", "Row 2 is for the same"),
        ("area,year,Catch (nos)\nGoa,2010,3", "not that of a weight"),
        ("area,year,tonnes\nGoa,2010,3\n,2011,4", "area is missing"),
        ("area,Q1,Q2\nGoa,3,4", "no year"),
    ],
)
def test_what_is_unclear_is_refused(text, cause):
    with pytest.raises(FileError, match=cause):
        totals(text)


def test_whole_numbers_may_be_saved_with_a_point():
    assert totals("area,species,year,month,catch_kg\nGoa,IOS,2020.0,4.0,3") == [
        ["Goa", "IOS", 2020, 4, 1, 3]
    ]

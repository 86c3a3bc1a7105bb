"""What a paper sheet means by "as above", and what it is asked about."""

import pytest

from server.fieldwork.bodies import body_of, tallies_in
from server.fieldwork.models import CentreDay
from server.fieldwork.typed_names import typed_names
from server.flags.jobs import screen
from server.frame.models import Centre
from server.landings.releases import release_month
from tests.server.desk.test_visits import north, paper  # noqa: F401
from tests.server.landings.steps import JANUARY, approved_day, sign_in

TWO_BOATS = ("a,TRAWL,4,1,5,8,SAR,,,50,", ",,,,,,MAC,,,9,", ",,,2,,,SAR,,,60,")


@pytest.fixture
def send(client, north):  # noqa: F811
    approved_day(north.tablet, "North-major-2", "2024-01-02", 100)

    def post(*lines, samples=(), **more):
        names = ("species", "period", "gear", "boat")
        for row, sample in enumerate(samples):
            cells = dict(zip(names, sample.split(","), strict=True), lengths="14x3")
            more |= {f"sample.{row}.{name}": text for name, text in cells.items()}
        return client.post("/admin/paper/", paper(north, *lines, **more))

    return post


def typed_days():
    return CentreDay.objects.filter(centre__code="North-major-1")


def test_empty_cells_and_dittos_are_as_above_but_no_crew_or_price_is_made_up(send):
    send("a,TRAWL,4,1,5,8,SAR,2,20,,90", ',,,2,",,,3,,,', 'm,,1,,,,MAC,,,4,"', ",GILL,1,,,,,,,6,")
    found = [
        (period, tally["gear"], boat["boat"], boat["crew"], *map(catch.get, names))
        for names in [("species", "basket_kg", "price_per_kg")]
        for period, tally in tallies_in(body_of(typed_days().get()))
        for boat in tally["boats"]
        for catch in boat["catches"]
    ]
    assert sorted(found) == [
        ("afternoon", "TRAWL", "1", 5, "SAR", 20, 90),
        ("afternoon", "TRAWL", "2", 5, "SAR", 20, None),
        ("morning", "GILL", "2", None, "MAC", None, None),
        ("morning", "TRAWL", "2", None, "MAC", None, 90),
    ]


def test_a_length_sample_keeps_the_boat_above_it(send):
    send(*TWO_BOATS, samples=["MAC,,,", "SAR,,,", ",,,2", "SAR,-,-,-"])
    samples = body_of(typed_days().get())["length_samples"]
    assert [[each[name] for name in ("species", "period", "gear", "boat")] for each in samples] == [
        ["MAC", "afternoon", "TRAWL", "1"],
        ["SAR", "afternoon", "TRAWL", "1"],
        ["SAR", "afternoon", "TRAWL", "2"],
        ["SAR", "", "", ""],
    ]


@pytest.mark.parametrize(
    ("lines", "samples", "said"),
    [
        (TWO_BOATS, ["SAR,,,"], "Several boats landed SAR"),
        (TWO_BOATS, ["SAR,a,TRAWL,2", "MAC,,,"], "No boat that fits afternoon TRAWL 2 landed MAC"),
        (TWO_BOATS, ["?Kozhuva,a,TRAWL,1"], "Lengths need a species from the list"),
        ([*TWO_BOATS, ",,,,,,,,,5,"], [], "Give the species"),
        (['a,TRAWL,4,1,",,SAR,,,50,'], [], "Crew has nothing above it"),
        (["a,TRAWL,4,1,5,8,Kozhuva,,,50,"], [], "If it is not listed, type ? before it"),
    ],
)
def test_what_is_unclear_is_asked_for(send, lines, samples, said):
    assert said in send(*lines, samples=samples).text and not typed_days().exists()


def test_an_unlisted_species_waits_to_be_assigned(send):
    send("a,TRAWL,1,1,5,8,? Kozhuva,,,5,")
    assert [(each.name, each.kg) for each in typed_names(typed_days())] == [("Kozhuva", 5)]


@pytest.mark.parametrize(
    ("lines", "day", "said"),
    [
        ([], "2024-01-04", "nothing landed"),
        (["a,TRAWL,0,,,,,,,,"], "2024-01-04", "nothing landed"),
        (["a,TRAWL,1,1,5,8,SAR,,,5,"], "2016-01-04", "Check the year"),
        (["a,TRAWL,1,1,5,,SAR,,,5,"], "2024-01-04", "No boat has its hours fished"),
        (["a,TRAWL,1,1,80,8,SAR,,,5,"], "2024-01-04", "a crew of 80 is unusual"),
    ],
)
def test_a_doubtful_sheet_needs_a_note_and_is_flagged(send, lines, day, said):
    warned = send(*lines, date=day)
    assert said in warned.text
    send(*lines, date=day, seen=warned.context["seen"])
    assert not typed_days().exists()
    send(*lines, date=day, seen=warned.context["seen"], note="As written")
    saved = typed_days().get()
    screen(saved.zone_id, [saved.month])
    assert saved.flags.get(message__icontains=said).note == "As written"


@pytest.mark.parametrize("year", [2016, 2023])
def test_a_wrong_year_is_noticed_among_records_of_that_year(send, north, year):  # noqa: F811
    line = "a,TRAWL,1,1,5,8,SAR,,,50,"
    approved_day(north.tablet, "North-major-2", f"{year}-01-02", 100)
    warned = send(line, date=f"{year}-01-04")
    assert "Check the year" in warned.text
    send(line, date=f"{year}-01-04", seen=warned.context["seen"], note="An old form")
    send(line, date=f"{year}-01-05")
    assert typed_days().count() == 2


def test_a_centre_that_is_in_no_zone_is_not_offered(send, client):
    left = Centre.objects.create(code="Left by an undone upload")
    sign_in(client, "administrator")
    answer = send("a,TRAWL,1,1,5,8,SAR,,,50,", centre=left.pk)
    assert "centre" in answer.context["head"].errors and left.code not in answer.text


def test_a_sheet_meets_the_zones_usual_ranges_and_a_released_month(send, north):  # noqa: F811
    for day in range(10, 18):
        approved_day(north.tablet, "North-major-2", f"2024-01-{day}", 100)
    assert "5000 kg is unusual" in send("a,TRAWL,1,1,5,8,SAR,,,5000,").text
    release_month(JANUARY, None)
    assert "2024-01 is released already" in send("a,TRAWL,1,1,5,8,SAR,,,50,").text

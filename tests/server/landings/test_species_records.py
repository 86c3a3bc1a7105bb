import pytest
from pytest import approx

from assessment.errors import UnsuitableDataError
from server.frame.models import Species
from server.landings.query.species_records import SpeciesRecords
from tests.server.builders import make_body, send_day
from tests.server.landings.steps import approved, run_estimates, tally_of


def records(field, code="SAR"):
    run_estimates()
    return SpeciesRecords(Species.objects.get(code=code), [field.north.pk])


def with_lengths(day="2024-01-16", kg=150, **sample):
    named = {"species": "SAR", "period": "afternoon", "gear": "TRAWL", "boat": "1"}
    fish = {"measure": "total", "class_width_cm": 1, "classes": [{"lower_cm": 19.5, "count": 25}]}
    return make_body("North-major-1", day, kg, length_samples=[named | fish | sample])


def test_approved_lengths_are_raised_to_the_zones_landings(field):
    approved(field.tablet, with_lengths())
    send_day(field.tablet, with_lengths("2024-01-18"))
    lengths = records(field).lengths()
    # Every fish weighs 0.01 × 20³ = 80 g.
    assert lengths.frequency.total == approx([44_640 / 0.08])
    assert lengths.frequency.measured.tolist() == [25]
    assert lengths.samples["catch_kg"].tolist() == [150]


def test_another_length_measure_is_never_mixed_in(field):
    approved(field.tablet, with_lengths(measure="fork"))
    with pytest.raises(UnsuitableDataError, match="another measure"):
        records(field).lengths()
    approved(field.tablet, with_lengths("2024-01-18"))
    assert "left out: 1" in records(field).lengths().notes[-1]


def test_landings_effort_and_prices_are_of_the_species_and_zones(field):
    body = make_body("North-major-1", "2024-01-16", 150)
    tally_of(body)["boats"][0]["catches"][0]["price_per_kg"] = 90
    tally_of(body)["boats"][0]["catches"].append({"species": "MAC", "weight_kg": 5})
    body["periods"][2]["tallies"] = [{"gear": "GILL", "boats_landed": 9, "boats": [{"boat": "1"}]}]
    approved(field.tablet, body)
    sardine = records(field)
    assert sardine.monthly_landings()["landings_kg"].tolist() == approx([44_640])
    assert sardine.prices()["price_per_kg"].tolist() == approx([90])
    [year] = sardine.yearly_catch_and_effort("trips").itertuples()
    assert (year.year, year.effort, year.complete) == (2024, approx(620), False)
    assert year.landings_kg == approx(44_640)


def test_a_species_never_landed_has_zeros_and_no_price(field):
    mackerel = records(field, "MAC")
    assert mackerel.monthly_landings()["landings_kg"].tolist() == [0]
    assert mackerel.prices().empty
    assert mackerel.yearly_catch_and_effort("trips")["effort"].tolist() == [0]


def test_with_no_survey_the_tables_are_empty(coast):
    sardine = records(coast)
    assert sardine.monthly_landings().empty
    assert sardine.yearly_catch_and_effort("trips").empty
    assert sardine.prices().empty


def test_boats_that_were_never_sampled_leave_their_gears_landings_unknown(field):
    for centre, day in (("North-major-1", 4), ("North-minor-1", 6)):
        body = make_body(centre, f"2024-02-0{day}")
        tally_of(body)["boats"] = []
        approved(field.tablet, body)
    table = records(field).landings_by_gear().set_index("month")
    assert table["landings_kg"].tolist() == approx([44_640, float("nan")], nan_ok=True)
    assert table.loc["2024-02", "trips"] == approx(4 * 5 * 29)

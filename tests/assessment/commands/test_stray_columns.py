"""A column that people add, rename or code in their own way never gives a silent wrong answer."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment import ageing, cohort, ecosystem, growth, identification, indicators, production
from assessment.commands._files import EXAMPLES
from assessment.errors import InputError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from tests.assessment import simulated_tables as simulated


def example(name):
    return pd.read_csv(EXAMPLES / f"{name}.csv")


def test_a_gear_under_another_header_is_still_allowed_for(method):
    trips = simulated.changing_fleet(1, trips=600)[0].rename(columns={"gear": "metier"})
    found = method("standardise-cpue {trips}", trips=trips.assign(depth=np.arange(len(trips))))
    assert found["change"] == approx(0.5, abs=0.08) and "metier" in found["factors"]
    assert "Not allowed for: depth" in found["warnings"][0]
    with pytest.raises(InputError, match="several species"):
        production.standardise_cpue(trips.assign(species=np.resize(["A", "B"], len(trips))))


def test_a_fishs_particulars_are_no_loci():
    fish = simulated.genotypes(1, 1e-6)
    place = pd.factorize(fish["population"])[0]
    found = identification.fst(fish.assign(length=33 + 11 * place, year=2020 + place))
    assert found.fst == approx(0, abs=0.01) and "length, year" in found.warnings[0]


def test_alleles_in_columns_of_their_own_are_refused():
    alleles = np.random.default_rng(1).choice([120, 124, 128], (40, 2))
    fish = pd.DataFrame(alleles, columns=["a", "b"]).assign(population=["A", "B"] * 20)
    with pytest.raises(InputError, match="as in 120/124"):
        identification.fst(fish)


def test_labels_and_copies_do_not_separate_one_stock():
    fish = simulated.body_shapes(1)
    place = pd.factorize(fish["group"])[0] + 1
    thrice = pd.concat([fish.assign(station=place)] * 3, ignore_index=True)
    assert not identification.morphometric_stocks(thrice).separate
    with pytest.raises(UnsuitableDataError, match="transect barely varies"):
        identification.morphometric_stocks(fish.assign(transect=place))


def test_a_score_of_readability_is_no_reader(method):
    ages = pd.DataFrame({"first": range(1, 9), "second": range(1, 9), "readability": 2})
    assert method("age-agreement {ages}", ages=ages)["agreement"] == 100


@pytest.mark.parametrize("code", [0, 99])
def test_a_code_for_not_aged_is_not_an_age(code):
    ages = np.repeat(np.arange(1, 7), 20)
    with pytest.raises(InputError, match="not aged"):
        ageing.age_length_key(np.tile(10 + 5 * ages, 2), [*ages, *[code] * len(ages)])


def test_predators_without_stomachs_and_rations_in_another_unit_are_named():
    catch, stomachs = example("predator-and-prey"), example("stomachs")
    young = stomachs[stomachs["predator_age"] < 3]
    assert "of age 3" in cohort.msvpa(catch, young).warnings[0]
    in_grams = catch.assign(weight=1000 * catch["weight"])
    assert "one unit" in cohort.msvpa(in_grams, stomachs).warnings[0]
    with pytest.raises(InputError, match="repeats"):
        cohort.msvpa(catch, pd.concat([stomachs, stomachs[:1]]))


def test_a_food_web_without_catches_says_so():
    groups = example("food-web").rename(columns={"catch": "take"})
    assert "not read: take" in ecosystem.ecopath(groups, example("food-web-diet")).warnings[-1]


def test_catch_in_kilograms_beside_biomass_in_tonnes_is_refused():
    table = example("interacting-species")
    with pytest.raises(InputError, match="one unit"):
        production.interacting_production(table.assign(catch=1000 * table["catch"]))


def test_tagged_fish_by_their_dates_and_with_slips(method):
    released, days = np.linspace(15, 40, 12), np.tile([120, 300, 700], 4)
    grown = (released + (50 - released) * -np.expm1(-0.3 * days / 365.25)).round(2)
    first = pd.Timestamp("2020-01-15")
    fish = pd.DataFrame({"release_date": first, "release_length": released})
    fish = fish.assign(recapture_date=first + pd.to_timedelta(days, "D"), recapture_length=grown)
    assert method("growth-increments {fish}", fish=fish)["k"] == approx(0.3, abs=0.003)
    assert "months" in growth.growth_increments(released, grown, days / 30.4).warnings[-1]
    with pytest.raises(InputError, match="Fish 1 "):
        growth.growth_increments(released, grown * ([20] + [1] * 11), days / 365.25)


def test_stray_giants_are_named_when_they_set_linf():
    edges = np.arange(5.0, 61)
    counts = np.round(3000 * np.clip(1 - edges[:-1] / 40, 0, 1) ** 3 * (edges[:-1] > 9))
    counts[[8 - 5, 9 - 5, -1]] = 300, 800, 1
    assert "far beyond the rest" in indicators.lbb(LengthFrequency(edges, counts)).warnings[-1]


def test_years_in_any_order_and_an_unread_column(method):
    table = simulated.noisy_schaefer(1)[["catch"]].assign(year=lambda t: 1980 + t.index)
    in_order = method("cmsy {t} --draws 20000", t=table)
    assert method("cmsy {t} --draws 20000", t=table[::-1])["msy"] == in_order["msy"]
    bins = example("size-bins").assign(raised_by=2)
    assert "raised_by" in method("size-spectrum {t}", t=bins)["notes"]

import struct
from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment.survey import estimate_catch_rate, estimate_effort, estimate_landings
from server.fieldwork.models import CentreDay
from server.fieldwork.services import exclude
from server.frame.models import Species, Zone
from server.jobs.kinds import FIND_STOCKS, REGROUP
from server.jobs.models import Job
from server.landings.compute import stored_cells
from server.landings.compute.survey_from_records import read_survey, surveyed_scope
from server.landings.compute.zone_month_estimates import refresh
from server.landings.models import Estimate
from server.landings.query import desk_summaries
from server.landings.query.estimate_tables import Figures, Question
from tests.server.builders import make_body, send_day
from tests.server.landings.steps import JANUARY, approved, run_estimates, set_catch, tally_of
from tests.server.loading.files import load_text

ESTIMATORS = {
    "landings": estimate_landings,
    "effort": estimate_effort,
    "catch_rate": estimate_catch_rate,
}
GROUPINGS = [(), ("zone", "month"), ("year", "sector"), ("gear", "state"), ("month", "group")]


def mackerel_day(survey, day="2024-01-16"):
    body = make_body("North-major-1", day)
    tally_of(body)["gear"] = "GILL"
    tally_of(body)["boats"][0]["catches"].append({"species": "MAC", "weight_kg": 7.3})
    return approved(survey.tablet, body)


def stocks_asked_for():
    jobs = Job.objects.filter(kind=FIND_STOCKS.name)
    asked = [
        (Zone.objects.get(pk=job.zone_id).name, Species.objects.get(pk=pk).code)
        for job in jobs
        for pk in job.arguments["species_ids"]
    ]
    jobs.delete()
    return sorted(asked)


def test_stored_figures_equal_those_from_the_records(survey):
    mackerel_day(survey)
    mackerel_day(survey, "2024-03-04")
    for centre in ("North-minor-1", "South-major-1"):
        body = make_body(centre, "2024-01-18")
        tally_of(body).update(gear="GILL", boats=[])
        approved(survey.tablet, body)
    run_estimates()
    scope = surveyed_scope()
    records = read_survey(scope)
    for measure, estimator in ESTIMATORS.items():
        for by in [*GROUPINGS, ("zone", "species", "gear")]:
            if measure != "effort" or not {"species", "group"} & set(by):
                stored = Figures(Question(measure=measure, by=by)).table().drop(columns="status")
                live = estimator(records, by, period=scope.period)
                pd.testing.assert_frame_equal(stored.astype(object), live.astype(object))


def test_one_species_keeps_the_zeros_of_other_zones(survey):
    mackerel_day(survey)
    run_estimates()
    table = Figures(Question(by=("zone",), only={"species": "MAC"})).table()
    assert table["landings_kg"].tolist() == approx([62 / 3 * 4 * 7.3, 0])


def test_an_approval_recomputes_its_own_zone_month_and_asks_for_its_stocks(survey):
    south = Estimate.objects.get(zone=survey.south).pk
    stocks_asked_for()
    day = mackerel_day(survey)
    assert run_estimates() == [{"zone_id": survey.north.pk, "month": "2024-01"}]
    assert Estimate.objects.get(zone=survey.south).pk == south
    assert stocks_asked_for() == [("North", "MAC"), ("North", "SAR")]
    exclude(day, None, "Copied")
    run_estimates()
    assert stocks_asked_for() == [("North", "MAC"), ("North", "SAR")]
    assert Estimate.objects.count() == 2


def test_recomputing_everything_at_once_changes_nothing(survey):
    mackerel_day(survey)
    run_estimates()
    stocks_asked_for()
    before = set(Estimate.objects.values_list("pk", "digest"))
    refresh(surveyed_scope())
    assert set(Estimate.objects.values_list("pk", "digest")) == before
    assert stocks_asked_for() == []


def test_a_zone_whose_days_are_all_excluded_is_unknown_again(survey):
    for day in survey.days[4:]:
        exclude(day, None, "Invented")
    run_estimates()
    assert np.isnan(desk_summaries.landings(["zone"], JANUARY, JANUARY)["landings_kg"][1])


def test_a_new_group_recomputes_only_where_the_species_was_landed(survey):
    mackerel_day(survey)
    run_estimates()
    load_text("species", "code,name,group\nMAC,Mackerel,mackerels\nSAR,Sardine,pelagic\n")
    REGROUP.run(**Job.objects.get(kind=REGROUP.name).arguments)
    assert [job["zone_id"] for job in run_estimates()] == [survey.north.pk]
    assert Figures(Question(by=("group",))).table()["group"].tolist() == ["mackerels", "pelagic"]


def test_a_waiting_days_shift_is_what_approving_it_would_add(survey):
    day = send_day(survey.tablet, make_body("North-major-1", "2024-01-16", 300))
    table = desk_summaries.shifts(CentreDay.objects.filter(state="waiting"))
    assert table["shift_kg"].to_dict() == approx({day.pk: 62 * (800 - 600)})
    assert desk_summaries.shifts(CentreDay.objects.none()).empty


@pytest.mark.parametrize("worker_runs", [True, False])
def test_history_for_allocation_is_current(survey, worker_runs):
    set_catch(survey.days[0], 150)
    if worker_runs:
        run_estimates()
    history = desk_summaries.allocation_history(date(2026, 2, 1), [survey.north.pk])
    assert history["mean_kg"].tolist() == [700, 80]
    assert desk_summaries.allocation_history(JANUARY).empty


def test_history_joins_a_zone_that_is_behind_to_the_stored_others(survey):
    set_catch(survey.days[0], 150)
    history = desk_summaries.allocation_history(date(2026, 2, 1))
    assert history["mean_kg"].tolist() == [700, 80, 3200]


def test_cells_written_by_the_first_release_still_open(db):
    written = struct.pack("<4i5d", 0, 0, 0, 0, 1.5, 2.5, 3.5, 4.5, 5.5)
    assert stored_cells.unpack([b"", written], ()).to_dict("records") == [
        {
            "zone_month": 1,
            "total": 1.5,
            "variance": 2.5,
            "spread": 3.5,
            "imputed": 4.5,
            "covariance": 5.5,
        }
    ]

"""Figures that are read while another connection changes them."""

import csv
import json

import pytest
from django.db import DatabaseError
from pytest import approx

from server.common.errors import Busy
from server.common.snapshot import snapshot
from server.frame.models import Zone
from server.frame.services import declare_closure
from server.landings.compute import stored_cells, survey_from_records
from server.landings.query.estimate_tables import Figures, Question
from server.landings.tokens import issue_token
from tests.server.landings.steps import JANUARY, estimate, run_estimates, set_catch, sign_in
from tests.server.threads import meanwhile

pytestmark = pytest.mark.django_db(transaction=True)


def replace_norths_estimate(survey):
    set_catch(survey.days[0], 400)
    run_estimates()


def north_in_csv(answer):
    return float(next(csv.DictReader(answer.getvalue().decode().splitlines()))["landings_kg"])


@pytest.mark.parametrize(
    ("address", "north"),
    [
        ("/admin/estimates/?by=zone", lambda answer: answer.context["rows"][0]["figure"]),
        ("/admin/estimates/export.csv?by=zone", north_in_csv),
        (
            "/api/v1/estimates?by=zone&source=latest",
            lambda answer: json.loads(answer.content)["results"][0]["landings_kg"],
        ),
    ],
)
def test_an_estimate_replaced_during_a_read_is_never_zero(
    survey, client, monkeypatch, address, north
):
    headers = {"Authorization": f"Bearer {issue_token('x', None, sees_provisional=True)}"}
    sign_in(client, "viewer")
    meanwhile(monkeypatch, stored_cells, "read", lambda: replace_norths_estimate(survey))
    assert north(client.get(address, headers=headers)) == 44_640
    assert north(client.get(address, headers=headers)) == 81_840


def test_a_reader_without_a_snapshot_is_refused_and_not_told_zero(survey):
    figures = Figures(Question(by=("zone",)))
    assert len(figures.zone_months) == 2
    replace_norths_estimate(survey)
    with pytest.raises(Busy):
        figures.table()


def test_the_command_never_pairs_old_records_with_a_new_frame(survey, monkeypatch):
    def close_half_the_month():
        declare_closure(survey.north, JANUARY.replace(day=16), JANUARY.replace(day=31), "Ban", None)

    meanwhile(monkeypatch, survey_from_records, "read_frame", close_half_the_month)
    assert estimate("--by", "zone")["landings_kg"][0] == approx(44_640)
    assert estimate("--by", "zone")["landings_kg"][0] == approx(44_640 * 15 / 31)


def test_a_snapshot_cant_write_and_leaves_the_connection_able_to(coast):
    with pytest.raises(DatabaseError, match=r"read-?only"), snapshot():
        Zone.objects.filter(name="North").update(name="Renamed")
    assert Zone.objects.filter(name="North").update(name="Renamed") == 1

"""One simulated month by each way in. JavaRosa fills the forms with the boats of the tablet."""

from datetime import date

import pandas as pd
import pytest
from django.db import transaction

from field_app.rules.day import Day
from field_app.rules.measuring import Sample
from field_app.rules.protocol import PERIODS
from field_app.rules.selection import DEFAULT_BANDS
from server.demo import files
from server.demo.enumerating import observe, uuid_for
from server.demo.sea import Sea
from server.fieldwork import services
from server.fieldwork.models import CentreDay, LengthSample
from server.frame.models import Zone
from server.loading.request import Request
from server.loading.services import load
from server.odk.form.files import xform
from server.odk.form.lists import lists_for
from tests.server import builders
from tests.server.landings.steps import estimate, run_estimates
from tests.server.odk.conftest import Collect
from tests.server.odk.exporting import central, kobo
from tests.server.odk.filling import fill

pytestmark = [pytest.mark.long, pytest.mark.sqlite_only]


def on_the_tablet(sea, visit):
    periods = [{"period": name, "observed": False, "tallies": []} for name in PERIODS]
    draft = {"centre": visit.centre.code, "date": str(visit.date), "visit": str(visit.uuid)}
    draft |= {"periods": periods, "length_samples": []}
    day = Day(uuid_for(sea, visit.centre.code, visit.date), draft, DEFAULT_BANDS)
    observe(sea, day)
    return day


def in_the_form(day):
    def line(key, catch):
        own = [each for each in day.samples(key) if each["species"] == catch["species"]]
        if not own:
            return catch | {"measured": "no"}
        fish = Sample(own[0]).fish
        return catch | {"measured": "biology", "sample_kg": own[0]["sample_kg"], "fish": fish}

    def boat(key, record):
        catches = [line(key, catch) for catch in record["catches"]]
        return record | {"landing": "catch" if catches else "empty", "catches": catches}

    def tally(period, count):
        boats = [boat((period, count["gear"], each["boat"]), each) for each in count["boats"]]
        return count | {"boats_at_night": count["boats_landed"], "enquiry": "boats", "boats": boats}

    periods = [
        {
            "watched": "boats" if period["tallies"] else "nothing",
            "tallies": [tally(period["period"], count) for count in period["tallies"]],
        }
        for period in day.body()["periods"]
    ]
    return {"kind": "scheduled", "visit": day.draft["visit"], "periods": periods}


def figures_after(sending):
    with transaction.atomic():
        sending()
        services.approve(CentreDay.objects.all(), None)
        run_estimates()
        tables = [
            estimate("--by", "zone,gear,species"),
            estimate("--by", "gear,species", "--value"),
            estimate("--by", "gear", "--effort"),
        ]
        measured = ("centre_day__date", "species__code", "gear__code", "sample_kg")
        lengths = list(
            LengthSample.objects.order_by(*measured).values(*measured, "classes", "fish")
        )
        transaction.set_rollback(True)
    return tables, lengths


def test_a_month_gives_the_same_estimates_by_tablet_by_phone_and_by_export(db, tmp_path):
    for kind, rows in files.frame_tables().items():
        load(Request(kind=kind, source=files.write(tmp_path, kind, rows)))
    zones = list(Zone.objects.all())
    tablet = builders.make_tablet(*zones)
    phone = Collect(tablet.enumerator)
    sea = Sea(1, date(2024, 2, 1))
    for zone in zones:
        builders.make_enumerator(zone)
    visits = [visit for zone in zones for visit in builders.publish_programme(zone).visits.all()]
    days = [on_the_tablet(sea, visit) for visit in visits]
    form = {"form.xml": xform(), **lists_for([zone.pk for zone in zones])}
    filled = fill("javarosa", tmp_path, form, [in_the_form(day) for day in days])
    assert not any(each.faults for each in filled)
    forms = [each.xml for each in filled]

    tables, lengths = figures_after(lambda: [builders.send_day(tablet, d.body()) for d in days])
    assert len(days) > 20 and len(tables[0]) > 10 and len(lengths) > 3
    for sending in (
        lambda: [phone.post(xml) for xml in forms],
        lambda: load(Request(kind="landings", source=kobo(forms))),
        lambda: load(Request(kind="landings", source=central(forms))),
    ):
        own_tables, own_lengths = figures_after(sending)
        assert own_lengths == lengths
        for own, by_tablet in zip(own_tables, tables, strict=True):
            pd.testing.assert_frame_equal(own, by_tablet, check_exact=True)

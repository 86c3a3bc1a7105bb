"""Writes this version's databases and sync documents into tests/data, for later releases.

Run `python -m tests.released_data` once for a release that changes what is stored, and once more
with DATABASE_URL naming an empty PostgreSQL database. Add `--tablet` to one of the runs if the
tablet's database or the sync document has changed. Files of earlier versions are never remade.
"""

import gzip
import json
import os
import sys
import tempfile
from datetime import date
from importlib.metadata import version
from pathlib import Path

import django

DATA = Path(__file__).parent / "data"
TOKEN = "the-token-of-a-simulated-tablet"


def full_document():
    from tests.server.builders import make_body, make_document

    body = make_body(day="2024-01-04", kind="unscheduled", reason="Simulated", note="ইলিশ")
    body |= {"visit": None, "outcome": "observed", "started_at": "2024-01-04T12:00:00+05:30"}
    body |= {"finished_at": "2024-01-05T12:00:00+05:30"}
    body["overrides"] = [{"check": "basket_weight", "message": "Heavy", "note": "Big crates"}]
    tally = body["periods"][0]["tallies"][0]
    tally["boats_expected"] = 5
    tally["boats"][0] |= {"craft": "trawler", "departure": "04:00", "arrival": "14:30"}
    tally["boats"][0] |= {"depth_m": 30, "distance_km": 22}
    baskets = {"species": "MAC", "baskets": 2.5, "basket_kg": 20, "price_per_kg": 150}
    tally["boats"][0]["catches"].append(baskets)
    sample = {"species": "SAR", "period": "afternoon", "gear": "TRAWL", "boat": "1"}
    sample |= {"measure": "total", "class_width_cm": 0.5, "sample_kg": 0.2}
    sample["classes"] = [{"lower_cm": 14.5, "count": 4}, {"lower_cm": 15, "count": 2}]
    sample["fish"] = [{"length_cm": 15.2, "weight_g": 35, "sex": "female", "maturity_stage": 4}]
    body["length_samples"] = [sample]
    tally["boats"][0] |= {"name": "Simulated boat", "counted_at": "2024-01-04T14:31:00+05:30"}
    return make_document(body, uuid="0b9f6c1e-6f0a-4c57-9d53-2f3c1f0f7a11")


def revised_document():
    """A colleague's day, made from an earlier version, with a position and a gutted catch."""
    from tests.server.builders import make_body, make_document, with_position

    body = with_position(make_body(day="2024-01-12")) | {"seen": ["0" * 64]}
    [line] = body["periods"][0]["tallies"][0]["boats"][0]["catches"]
    line |= {"presentation": "gutted", "processed_kg": 80}
    document = make_document(body, uuid="0b9f6c1e-6f0a-4c57-9d53-2f3c1f0f7a13", revision=2)
    return document | {"recorded_by": {"name": "A simulated colleague", "id": 0}}


def total_document():
    """A night's total by enquiry, of a species with only a typed name."""
    from tests.server.builders import make_body, make_document

    body = make_body(day="2024-01-10")
    line = {"species": "UNASSIGNED", "typed_name": "Mixed small fish", "weight_kg": 900}
    total = {"boats_landed": 9, "as_total": True, "boats": [{"boat": "total", "catches": [line]}]}
    body["periods"][1]["tallies"] = [{"gear": "GILL", **total}]
    return make_document(body, uuid="0b9f6c1e-6f0a-4c57-9d53-2f3c1f0f7a12")


def tablet_dump(home):
    """The tour's records, with its day open again and a position."""
    from field_app.rules import clock
    from field_app.rules.positions import Fix
    from tests.field_app import tour
    from tests.field_app.driver import Driver

    tour.prepare(home, "en")
    driver = Driver(home)
    next(name for name in tour.tour(driver) if name == "sync")
    store = driver.app.session.store
    [latest] = store.database.rows("select uuid from days order by date desc limit 1")
    store.reopen(latest["uuid"])
    store.add_position(latest["uuid"], "afternoon", Fix(9.94, 76.26, 12), clock.now())
    store.database.save_settings(token=None, trail=[])
    dump = "\n".join(store.database.sql.conn.iterdump()) + "\n"
    driver.close()
    return dump


def fill():
    """One of everything, simulated."""
    from server.access.roles import Role
    from server.common.tokens import token_hash
    from server.fieldwork import services
    from server.fieldwork.models import CentreDay
    from server.frame.models import Species
    from server.frame.services import declare_closure
    from server.jobs.running import run_waiting_jobs
    from server.landings.releases import release_month
    from server.programme.models import Tablet
    from server.stocks.models import Stock
    from server.stocks.services import save_stock, sign_off
    from tests.server import builders

    builders.make_codes()
    zone = builders.make_zone("North", major=2, minor=0)
    user, tablet = builders.make_user(Role.ADMINISTRATOR), builders.make_tablet(zone)
    Tablet.objects.update(token_hash=token_hash(TOKEN))
    declare_closure(zone, date(2024, 1, 31), date(2024, 1, 31), "Ban", user)
    builders.publish_programme(zone)
    builders.receive(tablet, full_document())
    slip = builders.send_day(tablet, builders.make_body(day="2024-01-06", kg=2000))
    services.correct(slip, builders.make_body(day="2024-01-06", kg=200), user, "A zero too many")
    services.approve(CentreDay.objects.all(), user)
    builders.send_day(tablet, builders.make_body(day="2024-01-06"), uuid=slip.uuid, revision=2)
    stock = Stock(name="Sardine", species=Species.objects.get(code="SAR"))
    save_stock(stock, [zone], user, "Defined")
    run_waiting_jobs()
    sign_off(stock.runs.get(), user, "Too few fish")
    release_month(date(2024, 1, 1), user)
    builders.send_day(tablet, builders.make_body(day="2024-01-08"))
    builders.receive(tablet, total_document())
    fill_designs_and_totals(user)
    fill_phones_and_positions(user, tablet)


def fill_designs_and_totals(user):
    """A zone of another design, a withdrawn release, an upload, a new name, an edition and more."""
    from server.desk.names import centres
    from server.desk.names.former import Author
    from server.fisheries.models import Fishery
    from server.fisheries.services import save_fishery
    from server.frame.models import Centre, Species
    from server.frame.services import declare_census
    from server.jobs.running import run_waiting_jobs
    from server.landings.releases import release_month, withdraw_release
    from server.loading.models import ColumnChoice
    from server.programme.departures import mark_missed
    from server.programme.models import Visit
    from server.published.models import PublishedTotal
    from server.publishing.bulletin import editions
    from server.publishing.models import Office
    from server.stocks.models import Stock
    from server.stocks.services import save_stock, sign_off, withdraw_sign_off
    from tests.server import builders
    from tests.server.loading.files import load_text

    harbour = builders.make_zone("Harbour", major=1, minor=0)
    harbour.whole_day_visits = True
    harbour.save()
    Centre.objects.filter(code="Harbour-major-1").update(latitude=9.94, longitude=76.26)
    declare_census(harbour, "major", date(2024, 1, 1), user, "A full count", census=True)
    body = builders.make_body(centre="Harbour-major-1")
    body["periods"] = [body["periods"][0] | {"period": "all day"}]
    builders.send_day(builders.make_tablet(harbour), body)
    withdraw_release(release_month(date(2024, 1, 1), user, "A new zone"), user, "Too soon")
    PublishedTotal.objects.create(
        species=Species.objects.get(code="SAR"),
        first_month=date(1990, 1, 1),
        months=12,
        landings_kg=123_000,
        source="A simulated yearbook",
    )
    load_text("gears", "code,name\nHOOK,Hooks\n")
    centres.rename(Centre.objects.get(code="Harbour-major-1"), "Quay", Author(user, "Its own name"))
    mark_missed(Visit.objects.last(), "weather", user, "A storm")
    Office.objects.create(name="A simulated office", is_public=True)
    columns = {"weight_kg": "Berat"}
    stock = Stock.objects.get()
    stock.maturity_length = 15
    save_stock(stock, [*stock.zones.all()], user, "A maturity length")
    save_fishery(Fishery(name="The simulated coast"), stock.zones.all(), user, "Defined")
    run_waiting_jobs()
    sign_off(stock.runs.latest("pk"), user)
    withdraw_sign_off(stock.runs.latest("pk"), user, "Signed by mistake")
    run_waiting_jobs()
    editions.issue(2024, user, "The first edition")
    ColumnChoice.objects.create(user=user, kind="landings", headers_digest="0", columns=columns)


def fill_phones_and_positions(user, tablet):
    """A phone with a filled form, a position, processed fish and a total declared nil."""
    from server.frame.models import Species
    from server.odk import submissions
    from server.odk.phones import enrol_phone
    from tests.server import builders
    from tests.server.loading.files import load_text

    builders.receive(tablet, revised_document())
    phone, _ = enrol_phone(tablet.enumerator, user)
    submissions.receive(phone.tablet, (DATA / "odk-submission-1.xml").read_bytes())
    Species.objects.filter(code="MAC").update(gutted_factor=1.1)
    load_text("totals", "year,species,tonnes\n1991,SAR,5\n1992,SAR,-\n", dash_is_nil=True)
    load_text("totals", "year,species,tonnes,presentation\n1991,MAC,10,gutted\n")


def main():
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(CATCHBOOK_HOME=home, DJANGO_SETTINGS_MODULE="server.config.settings")
        django.setup()
        from server.common.migrate import migrate_if_needed
        from server.operations.backups import back_up

        migrate_if_needed()
        fill()
        backup, release = back_up(), version("catchbook")
        with (DATA / f"server-{release}{backup.suffix}.gz").open("xb") as file:
            file.write(gzip.compress(backup.read_bytes(), mtime=0))
        document = DATA / f"document-{release}.json"
        if "--tablet" in sys.argv:
            document.write_text(json.dumps(full_document(), indent=1) + "\n")
            total = json.dumps(total_document(), indent=1) + "\n"
            (DATA / f"document-{release}-total.json").write_text(total)
            revised = json.dumps(revised_document(), indent=1) + "\n"
            (DATA / f"document-{release}-revised.json").write_text(revised)
            (DATA / f"tablet-{release}.sql").write_text(tablet_dump(Path(home, "tablet")), "utf-8")


if __name__ == "__main__":
    main()

"""Tablets made of the real store and sync client."""

from field_app.network.sync import Client
from field_app.storage.store import Store
from server.programme.enrolment import issue_code
from tests.server.builders import make_enumerator


def enrolled_tablet(path, url, zone):
    store = Store(path)
    client = Client(store, waits=())
    client.enrol(url, issue_code(make_enumerator(zone)))
    client.sync()
    return store, client


def enter_day(store, centre, date, kg, visit=None):
    """Two trawlers in the afternoon, each with `kg` of sardine, and nothing else."""
    uuid = store.start_day(centre, date, visit=visit, reason="" if visit else "Extra visit")
    with store.edit(uuid) as day:
        for boat in day.set_boats_landed("afternoon", "TRAWL", 2):
            day.describe_boat(("afternoon", "TRAWL", boat), crew=5, hours_fished=8)
            day.add_catch(("afternoon", "TRAWL", boat), "SAR", weight_kg=kg)
        day.mark_nothing_landed("night")
        day.mark_nothing_landed("morning")
    store.finish(uuid, note="Checked")
    return uuid

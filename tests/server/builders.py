"""Small, readable set-ups for the server's tests."""

import uuid as uuids
from datetime import date

from django.contrib.auth.models import User

from field_app.rules.protocol import FORMAT, content_hash
from server.access.roles import grant
from server.fieldwork.models import CentreDay
from server.fieldwork.sync.intake import receive
from server.frame.models import ALWAYS, Centre, District, Gear, Species, State, Zone
from server.frame.services import Move, place_centres
from server.programme import services as programmes
from server.programme.enrolment import enrol, issue_code
from server.programme.models import Enumerator

POSITION = {"latitude": 9.941357, "longitude": 76.262468, "accuracy_m": 12.0}
POSITION["at"] = "2024-01-04T12:01:00+05:30"


def make_zone(name, major=2, minor=3):
    """A zone with centres named like `North-major-1`."""
    state, _ = State.objects.get_or_create(name="State 1")
    district, _ = District.objects.get_or_create(state=state, name="District 1")
    zone = Zone.objects.create(name=name, district=district)
    moves = [
        Move(Centre.objects.create(code=f"{name}-{stratum}-{number}"), zone, stratum)
        for stratum, count in (("major", major), ("minor", minor))
        for number in range(1, count + 1)
    ]
    place_centres(moves, ALWAYS, None, "Test frame")
    return zone


def make_codes():
    """Gears TRAWL and GILL; species SAR and MAC."""
    Gear.objects.create(code="TRAWL", name="Trawl", sector="mechanised")
    Gear.objects.create(code="GILL", name="Gillnet", sector="motorised")
    shape = {"group": "pelagic", "weight_a": 0.01, "weight_b": 3}
    Species.objects.create(code="SAR", name="Oil sardine", max_length_cm=23, **shape)
    Species.objects.create(code="MAC", name="Indian mackerel", max_length_cm=35, **shape)


def make_user(role, *zones, name=None, password=None):
    user = User.objects.create_user(name or str(role), password=password, is_staff=True)
    grant(user, role)
    user.supervised_zones.set(zones)
    return user


def make_enumerator(*zones):
    enumerator = Enumerator.objects.create(name=f"Enumerator {Enumerator.objects.count() + 1}")
    enumerator.zones.set(zones)
    return enumerator


def make_tablet(*zones):
    """An enrolled tablet of a new enumerator, with its plain token as `.token`."""
    tablet, token = enrol(issue_code(make_enumerator(*zones)))
    tablet.token = token
    return tablet


def publish_programme(zone, month=date(2024, 1, 1), seed=1):
    [programme] = programmes.draw(month, [zone], None, seed=seed)
    programmes.assign_evenly(programme, None)
    programmes.publish(programme, None)
    return programme


def make_body(centre="North-major-1", day="2024-01-04", kg=100, **changes):
    """A complete day: four trawlers in the afternoon, one sampled with `kg` of sardine."""
    boat = {"boat": "1", "crew": 5, "hours_fished": 8}
    boat["catches"] = [{"species": "SAR", "weight_kg": kg}]
    tally = {"gear": "TRAWL", "boats_landed": 4, "boats": [boat]}
    periods = [
        {"period": "afternoon", "observed": True, "tallies": [tally]},
        {"period": "night", "observed": True, "tallies": []},
        {"period": "morning", "observed": True, "tallies": []},
    ]
    return {"centre": centre, "date": day, "periods": periods} | changes


def with_position(body, period=0, **changes):
    body["periods"][period]["position"] = POSITION | changes
    return body


def make_document(body=None, uuid=None, revision=1):
    body = make_body() if body is None else body
    uuid = str(uuid or uuids.uuid4())
    digest = content_hash(body)
    return {"format": FORMAT, "uuid": uuid, "revision": revision, "hash": digest, "body": body}


def send_day(tablet, body=None, **document):
    """A centre-day as it stands after `tablet` has sent it."""
    result = receive(tablet, make_document(body, **document))
    assert result["outcome"] != "rejected", result["message"]
    return CentreDay.objects.get(uuid=result["uuid"])

"""Enrolment, and OpenRosa's routes."""

import base64
import hashlib
import io
import json
import logging
import re
import socket
import zlib
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from urllib.parse import urlsplit
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import pytest
import requests
import segno
from django.apps import apps
from django.core.management import call_command
from django.test import Client
from pyxform.xls2xform import convert
from requests.auth import HTTPDigestAuth

from field_app.language import LANGUAGES
from server.access.roles import Role
from server.common.errors import Refused
from server.fieldwork import services
from server.fieldwork.models import CentreDay
from server.fieldwork.sync.parsing import MOST_BYTES
from server.frame.models import Centre, Gear, Species
from server.odk import authentication, views
from server.odk.models import Phone, Submission
from server.programme import enrolment
from server.publishing.models import Office
from tests.server import builders
from tests.server.odk.conftest import Collect, items_of, message_of
from tests.server.odk.filling import as_xml, day

ROUTES = ["formList", "form.xml", "manifest", "lists/visits.csv", "submission"]
MULTIPART = "multipart/form-data; boundary=B"


def md5(content):
    return f"md5:{hashlib.md5(content).hexdigest()}"


def multipart(xml):
    head = b'--B\r\nContent-Disposition: form-data; name="xml_submission_file"; filename="a.xml"'
    return head + b"\r\nContent-Type: text/xml\r\n\r\n" + xml + b"\r\n--B--\r\n"


def test_the_qr_code_holds_collects_settings_and_its_password_is_kept_nowhere(
    coast, caplog, monkeypatch
):
    encoded = []
    make = segno.make
    monkeypatch.setattr(views.segno, "make", lambda t, **how: encoded.append(t) or make(t, **how))
    caplog.set_level(logging.DEBUG)
    enumerator = builders.make_enumerator(coast.north)
    desk = Client()
    desk.force_login(builders.make_user(Role.SUPERVISOR, coast.north))
    address = f"/admin/enumerators/{enumerator.pk}/qr-code/"
    assert address in desk.get("/admin/enumerators/").text
    page = desk.post(address, {"draft_id": "once"})

    assert make(encoded[0], micro=False).png_data_uri(scale=5) in page.text
    assert "no-store" in page["Cache-Control"]
    settings = json.loads(zlib.decompress(base64.b64decode(encoded[0])))
    general = settings["general"]
    assert settings["admin"] == {} and general["server_url"] == "http://testserver/odk"
    pair = base64.b64encode(f"{general['username']}:{general['password']}".encode()).decode()
    answer = Client().get("/odk/formList", headers={"Authorization": f"Basic {pair}"})
    assert answer.status_code == 200

    stored = [list(model._default_manager.values()) for model in apps.get_models()]
    assert general["password"] not in f"{stored} {caplog.text} {answer.text}"
    assert desk.post(address, {"draft_id": "once"}).status_code == 302
    assert Phone.objects.count() == 1


@pytest.mark.parametrize("how", ["revoked", "left"])
def test_a_phone_that_is_shut_out_keeps_its_forms(collect, how):
    xml = as_xml(day())
    if how == "revoked":
        enrolment.revoke(collect.phone.tablet, "Lost", None)
    else:
        enrolment.leave(collect.enumerator, None, None, "Retired")
        with pytest.raises(Refused, match="has left"):
            Collect(collect.enumerator)
    for answer in [collect.post(xml), *(collect.client.get(f"/odk/{each}") for each in ROUTES)]:
        assert answer.status_code == 403 and "new QR code" in message_of(answer)
    assert not Submission.objects.exists()


@pytest.mark.parametrize(
    "header",
    ["", "Basic", "Basic ****", "Basic AAA6eA==", "Digest", "Digest a=", 'Digest username="{}"'],
)
def test_without_its_password_nobody_gets_in(collect, header):
    wrong = base64.b64encode(f"{collect.phone.username}:wrong".encode()).decode()
    for proof in (header.format(collect.phone.username), f"Basic {wrong}"):
        answer = Client().get("/odk/formList", headers={"Authorization": proof})
        assert answer.status_code == 401 and answer["WWW-Authenticate"].startswith("Digest ")


def test_a_phones_password_and_a_tablets_token_open_only_their_own_routes(collect, coast):
    bearer = {"Authorization": f"Bearer {collect.password}"}
    assert Client().post("/api/v1/download", headers=bearer).status_code == 401
    bearer = {"Authorization": f"Bearer {builders.make_tablet(coast.north).token}"}
    assert Client().get("/odk/formList", headers=bearer).status_code == 401


def digest_for(collect, path):
    """An answer to the server's challenge, worked out by the requests library."""
    challenge = Client().get(path)["WWW-Authenticate"].removeprefix("Digest ")
    auth = HTTPDigestAuth(collect.phone.username, collect.password)
    auth.init_per_thread_state()
    auth._thread_local.chal = requests.utils.parse_dict_header(challenge)
    return {"Authorization": auth.build_digest_header("GET", f"http://testserver{path}")}


def test_a_digest_holds_for_one_route_over_plain_http_for_a_time(collect, monkeypatch):
    proof = digest_for(collect, "/odk/manifest")
    assert Client().get("/odk/manifest", headers=proof).status_code == 200
    assert Client().get("/odk/form.xml", headers=proof).status_code == 401
    secure = Client().get("/odk/manifest", headers=proof, secure=True)
    assert secure["WWW-Authenticate"] == 'Basic realm="Catchbook"'
    monkeypatch.setattr(authentication, "NONCE_LIFE", timedelta(seconds=-1))
    assert "stale=true" in Client().get("/odk/manifest", headers=proof)["WWW-Authenticate"]


def test_every_answer_has_openrosas_headers(collect):
    head = collect.client.head("/odk/submission")
    assert (head.status_code, head.content) == (204, b"")
    answers = [collect.client.get(f"/odk/{each}") for each in [*ROUTES, "lists/none.csv"]]
    assert [each.status_code for each in answers] == [200, 200, 200, 200, 405, 404]
    for answer in [head, collect.send(day()), Client().head("/odk/submission"), *answers]:
        assert answer["X-OpenRosa-Version"] == "1.0" and answer["Date"].endswith(" GMT")
        assert answer["X-OpenRosa-Accept-Content-Length"] == str(20 * 2**20)


def test_the_form_list_and_the_manifest_give_the_hashes_of_their_files(collect):
    listing = collect.client.get("/odk/formList")
    assert listing["Content-Type"] == "text/xml; charset=utf-8"
    assert fromstring(listing.content).tag == "{http://openrosa.org/xforms/xformsList}xforms"
    form, files = collect.offered(), collect.files()
    assert form["hash"] == md5(files["form.xml"])
    assert f'id="catchbook" version="{form["version"]}"'.encode() in files.pop("form.xml")
    manifest = collect.client.get(form["manifestUrl"]).content
    assert fromstring(manifest).tag == "{http://openrosa.org/xforms/xformsManifest}manifest"
    hashes = {each["filename"]: each["hash"] for each in items_of(manifest)}
    assert hashes == {name: md5(content) for name, content in files.items()} and len(files) == 4
    assert items_of(collect.client.get("/odk/formList?formID=other").content) == []


def test_each_change_of_the_lists_or_the_form_is_a_version_that_was_never_used(collect):
    versions = [collect.offered()["version"]]
    assert collect.offered()["version"] == versions[0]
    for retired in (True, False):
        Gear.objects.filter(code="GILL").update(retired=retired)
        versions.append(collect.offered()["version"])
    assert b"geopoint" not in collect.files()["form.xml"]
    Office.objects.create(record_positions=True)
    assert b"geopoint" in collect.files()["form.xml"]
    assert len({*versions, collect.offered()["version"]}) == 4


def test_a_phone_is_offered_its_own_zones_and_the_visits_that_it_has_still_to_make(collect, coast):
    builders.make_enumerator(coast.north)
    builders.make_enumerator(coast.south)
    builders.publish_programme(coast.south)
    planned = builders.publish_programme(coast.north).visits
    own = list(planned.filter(enumerator=collect.enumerator))
    assert 0 < len(own) < planned.count()
    assert {row["name"] for row in collect.listed("visits")} == {str(each.uuid) for each in own}
    assert {row["name"][:5] for row in collect.listed("centres")} == {"North"}

    collect.send(day(centre=own[0].centre.code, date=own[0].date))
    assert len(collect.listed("visits")) == len(own) - 1
    services.send_back(CentreDay.objects.get(), None, "Check boat 1")
    [returned] = [row for row in collect.listed("visits") if row["returned"] == "yes"]
    assert returned["label"] == f"{own[0].date} {own[0].centre}: Check boat 1"


def test_odd_names_stay_text_and_come_back_as_they_are(collect):
    odd = '=Old "Port" 100%, St. Mary\'s ${x}'
    Centre.objects.filter(code="North-major-1").update(code=odd)
    Species.objects.filter(code="SAR").update(name="*Oil* <b>sardine</b>", local_names=["മത്തി"])
    [centre] = [row for row in collect.listed("centres") if "Old" in row["label"]]
    assert re.fullmatch(r"""[^=\s'"]+""", centre["name"]) and centre["label"] == f"'{odd}"
    labels = {row["name"]: row["label"] for row in collect.listed("species")}
    assert labels["SAR"] == r"\*Oil\* ‹b›sardine‹/b› (SAR), മത്തി"
    collect.send(day(centre=centre["name"]))
    assert CentreDay.objects.get().centre.code == odd


def test_the_command_and_the_desk_write_one_xlsform_with_its_lists(coast, tmp_path):
    call_command("odk-form", out=tmp_path / "new", stdout=io.StringIO())
    names = {"catchbook.xlsx", "centres.csv", "gears.csv", "species.csv", "visits.csv"}
    assert {each.name for each in (tmp_path / "new").iterdir()} == names
    converted = convert(tmp_path / "new/catchbook.xlsx")
    assert converted.warnings == []
    assert re.findall(r'<translation lang="[^"]* \((\w+)\)"', converted.xform) == list(LANGUAGES)
    assert "এক ঝুড়ির ওজন" in converted.xform

    desk = Client()
    desk.force_login(builders.make_user(Role.SUPERVISOR, coast.north))
    with ZipFile(io.BytesIO(desk.get("/admin/enumerators/odk-form/").content)) as archive:
        assert set(archive.namelist()) == names
        assert b"North" in archive.read("centres.csv")
        assert b"South" not in archive.read("centres.csv")


def test_an_office_without_gears_is_told_to_load_them(db, tmp_path):
    with pytest.raises(Refused, match="Load those first"):
        call_command("odk-form", out=tmp_path)


@pytest.mark.parametrize(
    ("body", "content_type", "why"),
    [
        (multipart(as_xml(day()))[:-12], MULTIPART, "cut off"),
        (multipart(b"<a/>").replace(b"xml_submission_file", b"photo"), MULTIPART, "one part"),
        (as_xml(day()), "text/xml", "Send multipart"),
    ],
    ids=["cut off", "no form", "no parts"],
)
def test_an_upload_without_a_whole_form_saves_nothing(collect, body, content_type, why):
    answer = collect.client.generic("POST", "/odk/submission", body, content_type)
    assert answer.status_code == 400 and why in message_of(answer)
    assert not Submission.objects.exists()


def check_uploads(url, username, password):
    """Over real HTTP, as Collect does it. One centre-day is stored afterwards."""
    address = f"{url}/odk/submission?deviceID=collect%3Aabc"
    body = multipart(as_xml(day()))
    pair = base64.b64encode(f"{username}:{password}".encode()).decode()
    for framing, part in (
        (f"Content-Length: {len(body)}", body[:-60]),
        ("Transfer-Encoding: chunked", b"%x\r\n%s" % (len(body), body[:-60])),
    ):
        head = f"POST /odk/submission HTTP/1.1\r\nHost: localhost\r\n{framing}\r\n"
        head += f"Authorization: Basic {pair}\r\nContent-Type: {MULTIPART}\r\n\r\n"
        with socket.create_connection(("127.0.0.1", urlsplit(url).port), timeout=60) as line:
            line.sendall(head.encode() + part)
            line.shutdown(socket.SHUT_WR)
            assert line.recv(12) in (b"", b"HTTP/1.1 400")

    with requests.Session() as phone:
        phone.trust_env = False
        phone.auth = HTTPDigestAuth(username, password)
        phone.headers["Content-Type"] = MULTIPART
        assert phone.head(address, timeout=60).status_code == 204
        chunked = phone.post(address, iter([body[:99], body[99:]]), timeout=60)
        assert chunked.request.headers["Transfer-Encoding"] == "chunked"
        assert (chunked.status_code, message_of(chunked)) == (201, "Received.")
        assert len(chunked.headers["Date"]) == len("Sat, 02 Jan 2027 15:00:00 GMT")
        assert "counts once" in message_of(phone.post(address, body, timeout=60))
        huge = multipart(b" " * MOST_BYTES)
        for data in (huge, iter([huge])):
            answer = phone.post(address, data, timeout=60)
            assert answer.status_code == 413 and "20 MB" in message_of(answer)


def test_whole_chunked_cut_off_and_oversized_uploads_on_waitress(server_url, collect):
    check_uploads(server_url, collect.phone.username, collect.password)
    assert (Submission.objects.count(), CentreDay.objects.count()) == (1, 1)


def test_uploads_at_the_same_moment_count_once(server_url, collect):
    original = as_xml(day(), "uuid:0")
    edit = as_xml(day(kg=7, first_instance="uuid:0"), "uuid:1", "uuid:0")

    def send(xml):
        headers = {"Authorization": collect.authorization, "Content-Type": MULTIPART}
        address = f"{server_url}/odk/submission"
        return requests.post(address, multipart(xml), headers=headers, timeout=60).status_code

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(send, [original, edit] * 3)) == [201] * 6
    assert Submission.objects.filter(document__awaits_choice=False).count() == 2
    assert CentreDay.objects.get().tallies.get().boats.get().catches.get().kg == 7

"""Wherever a doubtful figure can be read, its caveat is in the same page or file.

The walk opens every route and follows the links between figures, so it takes in new pages too.
"""

import re
from collections import deque
from datetime import UTC, datetime
from html import unescape
from io import BytesIO
from urllib.parse import urljoin, urlsplit
from zipfile import ZipFile

import pytest
from django.core.cache import cache
from django.test import Client
from django.urls import resolve, reverse
from django.utils import timezone
from openpyxl import load_workbook
from pypdf import PdfReader

from server.frame.models import Centre
from server.landings.releases import release_month, withdraw_release
from server.landings.tokens import issue_token
from server.publishing.bulletin import editions
from server.publishing.models import Office
from tests.server import builders
from tests.server.desk.route_rules import RULES
from tests.server.landings.steps import JANUARY, approved_day, estimate, run_estimates, set_catch

# 31 days × 4 boats × a mean of 61,725 kg is 7,653,900 kg. This finds it in kg and in tonnes.
FIGURE = re.compile(r"\b7,?65[034]")
KGS = (61_715, 61_720, 61_730, 61_735)
CAVEATS = {
    "withdrawn": r"withdrawn",
    "superseded": r"superseded|which was revised",
    "early": r"released early|not over when it was released|released before they were over",
    "partial": r"no centre-day in harbour 2024-01 \(minor\)",
}
# Words of a page that are not about its figure.
ASIDES = ("only superseded or withdrawn", "marked as withdrawn", "marked as “released early”")
SOURCES = ("source=latest", "source=released", "from=2024-01&to=2024-01&release=1")
GROUPINGS = ("by=", "by=quarter", "by=zone,species")
LINKED = re.compile(r"/admin/(estimates/days|releases|bulletins)/|/public/")
OF_A_RELEASE = {
    *("landings:estimates", "landings:export_csv", "landings:export_excel", "landings:days"),
    *("landings:release_made", "landings:api_estimates", "publishing:edition"),
}
IN_FORCE = OF_A_RELEASE | {
    *("admin:index", "landings:months", "landings:month", "landings:earlier_years"),
    *("publishing:overview", "publishing:draft", "publishing:public", "publishing:public_file"),
    "command",
}


def publish(case, monkeypatch):
    """Release a month and issue its bulletin. Then overtake the release, if the case asks."""
    builders.make_codes()
    zone = builders.make_zone("Harbour", major=1, minor=int(case == "partial"))
    Centre.objects.update(latitude=9.95, longitude=76.24)
    Office.objects.create(is_public=True)
    tablet = builders.make_tablet(zone)
    days = [
        approved_day(tablet, "Harbour-major-1", f"2024-01-0{day}", kg)
        for day, kg in enumerate(KGS, start=2)
    ]
    run_estimates()
    with monkeypatch.context() as patch:
        if case == "early":
            patch.setattr(timezone, "now", lambda: datetime(2024, 1, 20, tzinfo=UTC))
        release = release_month(JANUARY, None, early=True)
    editions.issue(2024, None, "")
    if case in ("withdrawn", "superseded"):
        set_catch(days[0], 100)
        run_estimates()
    if case == "withdrawn":
        withdraw_release(release, None, "A misread weight")
    if case == "superseded":
        release_month(JANUARY, None, "A misread weight")
    cache.clear()


def openings():
    for name, rule in RULES.items():
        if name != "admin:logout" and not any(each.startswith("#") for each in rule.args):
            yield reverse(name, args=rule.args)
    yield "/admin/?month=2024-01"
    for source in SOURCES:
        yield f"/admin/estimates/?by=zone,month&two_way=on&tonnes=on&{source}"
        for by in GROUPINGS:
            for path in ("", "export.csv", "export.xlsx"):
                yield f"/admin/estimates/{path}?{by}&{source}"
            yield f"/api/v1/estimates?{by}&{source}"


def words_of(answer):
    """What a reader sees. A tooltip doesn't count, since it is neither printed nor on a phone."""
    content, kind = answer.getvalue(), answer["Content-Type"]
    if "pdf" in kind:
        text = " ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages)
    elif "spreadsheet" in kind:
        text = str([list(sheet.values) for sheet in load_workbook(BytesIO(content))])
    elif "zip" in kind:
        archive = ZipFile(BytesIO(content))
        text = b" ".join(map(archive.read, archive.namelist())).decode(errors="replace")
    elif "html" in kind:
        hidden = r"(?s)<(script|style|title)\b.*?</\1>|<[^>]*>"
        text = unescape(re.sub(hidden, " ", content.decode()))
    else:
        text = content.decode()
    return " ".join(text.split())


def everything_shown():
    """Each route's name, the address and its words."""
    token = issue_token("Walk", None, sees_provisional=True)
    client = Client(headers={"Authorization": f"Bearer {token}"})
    client.force_login(builders.make_user("statistician"))
    waiting = deque(openings())
    seen = set(waiting)
    while waiting:
        address = waiting.popleft()
        answer = client.get(address)
        if answer.status_code != 200:
            assert answer.status_code < 500, address
            continue
        yield resolve(urlsplit(address).path).view_name, address, words_of(answer)
        if "html" in answer["Content-Type"]:
            links = {
                urljoin(address, unescape(x)) for x in re.findall('href="([^"#]+)"', answer.text)
            }
            new = sorted(link for link in links - seen if LINKED.match(link))
            waiting += new
            seen.update(new)
    yield "command", "catchbook estimate", estimate().to_csv()


@pytest.mark.long
@pytest.mark.sqlite_only
@pytest.mark.parametrize("case", CAVEATS)
def test_no_page_or_file_has_a_figure_without_its_caveat(db, monkeypatch, case):
    publish(case, monkeypatch)
    showing = set()
    bare = []
    for route, address, words in everything_shown():
        if FIGURE.search(words):
            showing.add(route)
            if not re.search(CAVEATS[case], re.sub("|".join(ASIDES), "", words.lower())):
                bare.append(address)
    assert not bare
    if case in ("withdrawn", "superseded"):
        assert showing >= OF_A_RELEASE
        assert not showing & {"publishing:public", "publishing:public_file", "publishing:overview"}
    else:
        assert showing >= IN_FORCE

"""An issued bulletin never changes, and says what has overtaken it."""

import gzip
import json
from datetime import date
from io import BytesIO, StringIO
from pathlib import Path

import pandas as pd
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from PIL import Image
from pypdf import PdfReader

from server.access.roles import Role
from server.common.errors import Refused
from server.frame.models import Species
from server.landings.models import Release
from server.landings.releases import release_month, withdraw_release
from server.publishing.bulletin import files as bulletin_files
from server.publishing.bulletin.editions import issue
from server.publishing.bulletin.files import Bulletin
from server.publishing.models import Edition, Office
from server.stocks.services import sign_off, withdraw_sign_off
from tests.server.builders import make_user, make_zone
from tests.server.landings.steps import run_estimates, set_catch, sign_in
from tests.server.stocks.made_runs import run_with, year_of
from tests.server.stocks.test_through_time import define
from tests.server.threads import meanwhile


def pdf_text(content):
    return " ".join(" ".join(p.extract_text() for p in PdfReader(BytesIO(content)).pages).split())


def test_an_edition_outlasts_every_later_edit_and_says_what_overtook_it(client, years):
    scientist = make_user(Role.SCIENTIST)
    stock = define(years.zone)
    run = run_with(stock, year_of(2023, "healthy", 0.5), year_of(2024, "overfished", 0.1))
    sign_off(run, scientist)
    sign_in(client, Role.STATISTICIAN)
    for _double_click in range(2):
        answer = client.post("/admin/bulletins/2023/issue/", follow=True)
    assert "Nothing has changed since edition 1 of 2023" in answer.text

    def files(name="2023"):
        return [client.get(f"/admin/bulletins/{name}.{x}").content for x in ("html", "pdf", "xlsx")]

    issued = files()
    page = issued[0].decode()
    assert "Edition 1" in page and ">Healthy<" in page and ">Overfished<" not in page
    Species.objects.filter(code="SAR").update(name="Another name")
    Office.objects.create(name="Another office")
    set_catch(years.days["2023-01-04"], 4000)
    run_estimates()
    sign_off(run_with(stock, year_of(2023, "overfished", 0.1)), scientist)
    assert files() == files("2023/1") == issued
    assert "Another name" in client.get("/admin/bulletins/2023/draft.html").text

    release_month(date(2023, 1, 1), None, "A catch was misread")
    withdraw_sign_off(run, scientist, "=Wrong lengths")
    with pytest.raises(Refused, match="Say why"):
        issue(2023, None)
    issue(2023, None, "January is corrected")
    assert "372 tonnes" in client.get("/admin/bulletins/2023.html").text
    page, pdf, workbook = files("2023/1")
    sheets = pd.read_excel(BytesIO(workbook), None, header=None)
    for text in (page.decode(), pdf_text(pdf), " ".join(sheets["About"][1].dropna())):
        for words in ("superseded by edition 2", "A catch was misread", "=Wrong lengths"):
            assert words in text
    assert "248 tonnes" in page.decode()
    assert sheets["Landings by state"].equals(
        pd.read_excel(BytesIO(issued[2]), "Landings by state", header=None)
    )

    make_zone("Elsewhere")
    sign_in(client, Role.SUPERVISOR, years.zone)
    assert client.get("/admin/bulletins/2023/1.html").status_code == 403
    assert "Every total is partial" in client.get("/admin/bulletins/2023.html").text


def test_the_command_writes_the_newest_edition_unless_a_draft_is_asked_for(years, tmp_path):
    def written(*flags):
        said = StringIO()
        call_command("bulletin", *flags, year=2024, out=tmp_path, stdout=said, stderr=said)
        return (tmp_path / "bulletin.html").read_text()

    first = written("--issue")
    assert Edition.objects.get().is_provisional
    set_catch(years.days["2024-03-04"], 1340)
    assert written() == first and "373 tonnes" in first and "387 tonnes" in written("--draft")
    with pytest.raises(CommandError, match="2024 has no edition 2"):
        written("--edition", "2")


def test_a_comparison_with_unreleased_months_says_so(client, years):
    release_month(date(2024, 3, 1), None)
    withdraw_release(Release.objects.get(month="2023-03-01"), None, "To be checked")
    page = sign_in(client, Role.VIEWER).get("/admin/bulletins/2024.html").text
    assert "more than in 2023 (whose figure is provisional)" in page
    assert "Months of 2023 that are not released: March." in page and "%*\u202f(p)" in page
    assert '(248 <span class="cb-badge">provisional' in client.get("/admin/overview/").text


def test_a_stored_edition_is_still_drawn():
    """The demo's bulletin of 2024."""
    stored = Path(__file__).parents[2] / "data" / "edition-1.json.gz"
    bulletin = Bulletin(json.loads(gzip.decompress(stored.read_bytes())))
    for text in (bulletin.file("html").decode(), pdf_text(bulletin.file("pdf"))):
        assert "Landings were 16,569 tonnes" in text and "Edition 1" in text


@pytest.mark.django_db(transaction=True)
def test_two_people_who_issue_at_once_make_one_edition(years, monkeypatch):
    meanwhile(monkeypatch, bulletin_files, "workbook", lambda: issue(2023, None))
    with pytest.raises(Refused, match="just issued edition 1"):
        issue(2023, None)
    assert Edition.objects.count() == 1


def picture(size, orientation=1):
    file, exif = BytesIO(), Image.Exif()
    exif[0x0112] = orientation
    Image.new("RGB", size, "red").save(file, "JPEG", exif=exif)
    return SimpleUploadedFile("logo.jpg", file.getvalue())


def test_a_logo_is_turned_the_right_way_up(client, db):
    sign_in(client, Role.ADMINISTRATOR).post("/admin/office/", {"picture": picture((60, 40), 6)})
    assert 'width="40" height="60"' in Office.load().logo


def test_a_malayalam_name_is_printed_beside_a_wide_logo(client, years):
    fields = {"name": "മത്സ്യ വകുപ്പ് Fisheries", "picture": picture((1800, 60))}
    sign_in(client, Role.ADMINISTRATOR).post("/admin/office/", fields)
    page = PdfReader(BytesIO(client.get("/admin/bulletins/2024.pdf").content)).pages[0]
    fonts = [font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()]
    assert any("NotoSansMalayalam" in name for name in fonts)
    lefts = {}
    page.extract_text(
        visitor_text=lambda text, cm, tm, *_: lefts.setdefault(text.strip(), cm[4] + tm[4])
    )
    assert 200 < lefts["Fisheries"] < 400, "in points, of a page 595 wide"

"""The bulletin, the map, the manager's page and the public one."""

import re
from datetime import date
from io import BytesIO, StringIO

import numpy as np
import pandas as pd
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.test import Client
from matplotlib.path import Path
from PIL import Image
from pypdf import PdfReader
from pytest import approx

from server.access.roles import Role
from server.frame.models import Species
from server.frame.services import declare_closure
from server.jobs.running import run_waiting_jobs
from server.landings.models import Release
from server.landings.releases import release_month, withdraw_release
from server.publishing.bulletin.tables import Year
from server.publishing.coastline import View, land_path
from server.publishing.models import Office
from server.stocks.models import Stock
from server.stocks.services import save_stock, sign_off
from tests.server.builders import make_user
from tests.server.landings.steps import approved_day, run_estimates, set_catch, sign_in

NAME = "Ministry of <Fish> #and *Chips*"


def logo():
    file = BytesIO()
    Image.new("RGB", (60, 40), "red").save(file, "JPEG")
    return SimpleUploadedFile("logo.jpg", file.getvalue())


def test_the_command_writes_three_files_from_released_months_first(client, years, tmp_path):
    sign_in(client, Role.ADMINISTRATOR)
    client.post("/admin/office/", {"name": NAME, "currency": "INR", "picture": logo()})
    set_catch(years.days["2024-01-04"], 9000)
    set_catch(years.days["2024-03-04"], 1340)
    said = StringIO()
    call_command("bulletin", year=2024, out=tmp_path / "out", stdout=StringIO(), stderr=said)
    assert "not released, whose latest approved data is used: March." in said.getvalue()
    assert "yet to be estimated" not in said.getvalue()

    # January as released, and March as corrected: 124 × (2000 + 1120) kg, at 50 a kg.
    pages = PdfReader(tmp_path / "out" / "bulletin.pdf").pages
    printed = " ".join(" ".join(page.extract_text() for page in pages).split())
    for text in (
        NAME,
        "Provisional",
        "387 tonnes",
        "19,344 thousand INR",
        "56 % more than in 2023",
        "Natural Earth",
    ):
        assert text in printed, text
    assert pages[0].images
    page = (tmp_path / "out" / "bulletin.html").read_text()
    assert "<Fish>" not in page and "387 tonnes" in page and "February, April" in page
    months = pd.read_excel(tmp_path / "out" / "bulletin.xlsx", "Landings by month", index_col=0)
    assert months["Landings (t)"].tolist() == approx([248, np.nan, 138.88, 386.88], nan_ok=True)


def test_a_whole_released_year_is_not_provisional(years):
    for first, last in (
        (date(2024, 2, 1), date(2024, 2, 29)),
        (date(2024, 4, 1), date(2024, 11, 30)),
    ):
        declare_closure(years.zone, first, last, "Ban", None)
    approved_day(years.tablet, "Harbour-major-1", "2024-12-04", 1)
    run_estimates()
    for month in (3, 12):
        release_month(date(2024, month, 1), None)
    assert Year(2024).why_provisional == []


def test_a_year_without_records_is_refused(years, tmp_path):
    with pytest.raises(CommandError, match="2020 has no approved centre-day"):
        call_command("bulletin", year=2020, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_only_a_picture_is_taken_as_a_logo(client, db):
    svg = SimpleUploadedFile("logo.png", b"<svg onload='alert(1)'/>")
    answer = sign_in(client, Role.ADMINISTRATOR).post("/admin/office/", {"picture": svg})
    assert "not a PNG or JPEG" in answer.text and not Office.objects.exists()


@pytest.mark.parametrize(
    ("land", "sea"),
    [
        ((76.96, 11.0), (74.5, 10.0)),
        ((178.0, -17.8), (-179.0, -19.5)),
        ((-77.0, -11.0), (-79.0, -13.0)),
    ],
    ids=["India", "Fiji, across the date line", "Peru"],
)
def test_the_coastline_parts_land_from_sea(land, sea):
    view = View.around(*zip(land, sea, strict=True), shape=1)
    rings = [
        np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", ring), float)
        for ring in land_path(view).split("Z")[:-1]
    ]
    inside = sum(
        Path(ring).contains_points(view.points(*zip(land, sea, strict=True))) for ring in rings
    )
    assert (inside % 2).tolist() == [1, 0]


def test_a_managers_home_sets_the_year_against_the_last(client, years):
    home = sign_in(client, Role.VIEWER).get("/admin/")
    row = home.context["landings"]
    assert (row["figure"], row["last_year"]) == approx((373.24, 248))
    assert "Harbour-major-1: about 370 t" in home.text
    assert "Harbour-major-1: 6 centre-days" in client.get("/admin/overview/?map=coverage").text


def test_the_public_page_is_off_at_first_and_then_shows_only_what_is_final(years):
    visitor, scientist = Client(), make_user(Role.SCIENTIST, name="the-scientist")
    addresses = ["/public/", "/public/months.csv", "/public/stocks.csv", "/public/gears.xlsx"]
    assert {visitor.get(each).status_code for each in addresses} == {404}
    for name, code in (("Signed sardine", "SAR"), ("Draft mackerel", "MAC")):
        save_stock(
            Stock(name=name, species=Species.objects.get(code=code)), [years.zone], None, "New"
        )
    run_waiting_jobs()
    sign_off(Stock.objects.get(species__code="SAR").runs.get(), scientist, "")
    Office.objects.create(is_public=True)

    page, months, stocks, _ = (visitor.get(each) for each in addresses)
    assert page.context["landings"]["figure"] == approx(248)
    months, stocks = (pd.read_csv(BytesIO(each.getvalue())) for each in (months, stocks))
    assert months["month"].tolist() == ["2023-01", "2023-03", "2024-01"]
    assert stocks["stock"].tolist() == ["Signed sardine"]
    for hidden in ("Draft mackerel", "the-scientist", "Enumerator", "provisional", "2024-03"):
        assert hidden not in page.text, hidden
    for release in Release.objects.all():
        withdraw_release(release, None, "A mistake")
    assert "No figures are released yet" in visitor.get("/public/").text
    assert pd.read_csv(BytesIO(visitor.get("/public/months.csv").getvalue())).empty

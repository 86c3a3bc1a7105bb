"""A file whose headers are unknown, in a real browser."""

import pytest
from playwright.sync_api import expect

from server.fieldwork.models import Catch
from tests.browser import sign_in
from tests.server.builders import make_user

HEADER = "Tarikh,Ghat,period,Jal,boats_landed,boat,Mach,Ojon (kg)\n"
PICKS = {
    "Date": "Tarikh",
    "Centre": "Ghat",
    "Gear": "Jal",
    "Species": "Mach",
    "Weight kg": "Ojon (kg)",
}


def preview(page, day):
    text = f"{HEADER}2024-01-{day},North-major-1,all day,GILL,2,1,SAR,{day}\n"
    page.goto("/admin/upload/landings/")
    page.set_input_files(
        "[name=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )
    page.get_by_role("button", name="Preview", exact=True).click()


@pytest.mark.sqlite_only
def test_columns_are_picked_over_a_preview_and_remembered_for_the_next_file(coast, page):
    make_user("statistician", password="a long password")
    sign_in(page, "statistician", "a long password")
    preview(page, 10)
    expect(page.get_by_role("cell", name="North-major-1", exact=True)).to_be_visible()
    for column, header in PICKS.items():
        page.select_option(f"[name=column-{column.lower().replace(' ', '_')}]", header)
    page.get_by_role("button", name="Preview with these columns").click()
    page.get_by_role("button", name="Load it").click()
    expect(page.get_by_text("Loaded a.csv")).to_be_visible()

    preview(page, 12)
    expect(page.get_by_text("as you chose for the last file")).to_be_visible()
    page.get_by_role("button", name="Load it").click()
    expect(page.get_by_text("Loaded a.csv")).to_be_visible()
    assert sorted(Catch.objects.values_list("kg", flat=True)) == [10, 12]

"""Redraws the admin's pictures in docs/ from the demo: python -m tests.end_to_end.pictures

The report's picture needs `pdftoppm`, from poppler-utils.
"""

import io
import re
import subprocess
import tempfile
from itertools import takewhile

from PIL import Image

from tests.browser import chromium_page, sign_in
from tests.processes import ROOT, Installation

IMAGES = ROOT / "docs" / "images"
WIDTH, MENU_WIDTH = 1360, 288


def save(page, name, height, left=MENU_WIDTH):
    page.mouse.move(0, 0)
    shot = page.screenshot(clip={"x": left, "y": 0, "width": WIDTH - left, "height": height})
    picture = Image.open(io.BytesIO(shot)).convert("RGB")
    picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    picture.save(IMAGES / f"{name}.png", optimize=True)


def follow(page, link):
    page.goto(link.first.get_attribute("href"))


def draw(page):
    page.get_by_label("The month before").click()
    page.wait_for_url("**/?month=*")
    save(page, "desk", 860, left=0)
    page.goto("/admin/")
    follow(page, page.get_by_role("link", name="Its programme"))
    follow(page, page.locator("tr", has_text="North").get_by_role("link", name="Calendar"))
    save(page, "desk-programme", 640)
    page.goto("/admin/review/")
    save(page, "desk-queue", 620)
    follow(page, page.locator("tr", has_text="Unusual basket weight").get_by_role("link"))
    save(page, "desk-day", 724)
    page.locator("#visit").screenshot(path=IMAGES / "desk-visit.png")
    page.goto("/admin/estimates/?by=species&zone=North")
    save(page, "estimates", 860)
    page.goto("/admin/overview/")
    save(page, "overview", 860)
    page.goto("/admin/stocks/")
    follow(page, page.get_by_role("link", name="Simulated bream"))
    save(page, "stock", 860)
    pdf = page.request.get(page.get_by_role("link", name="PDF").first.get_attribute("href"))
    to_png = ["pdftoppm", "-r", "90", "-png", "-singlefile", "-", IMAGES / "report"]
    subprocess.run(to_png, input=pdf.body(), check=True)


def main():
    with (
        tempfile.TemporaryDirectory() as home,
        Installation(home).running("demo", "--port", 0, stdout=subprocess.PIPE) as demo,
    ):
        printed = "".join(takewhile(lambda line: "Ctrl+C" not in line, demo.stdout))
        with chromium_page(re.search(r"http://[\d.:]+", printed)[0]) as page:
            sign_in(page, "admin", re.search(r"password (\S+)", printed)[1])
            draw(page)


if __name__ == "__main__":
    main()

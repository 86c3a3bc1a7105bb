"""A report's words, as its reader sees them."""

import io

from markupsafe import Markup
from pypdf import PdfReader


def pages(report):
    reader = PdfReader(io.BytesIO(report.to_pdf()))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def page_one(report):
    return pages(report)[0]


def text(report):
    return Markup(report.to_html().partition("<body>")[2]).striptags()

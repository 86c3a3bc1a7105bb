"""Reading the review pages as a browser would."""

from html.parser import HTMLParser

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.server.builders import make_body


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self._open, self._takes_text = {}, None, False

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input" and attrs.get("type") == "checkbox":
            if "checked" in attrs:
                self.values[attrs["name"]] = "on"
        elif tag in ("input", "select", "textarea") and "name" in attrs:
            self._open = attrs["name"]
            self.values[self._open] = attrs.get("value") or ""
        elif tag == "option" and "selected" in attrs and "value" in attrs:
            self.values[self._open] = attrs["value"]
            return
        self._takes_text = tag == "textarea" or (tag == "option" and "selected" in attrs)

    def handle_endtag(self, tag):
        self._takes_text = False

    def handle_data(self, data):
        if self._takes_text:
            self.values[self._open] = data


def form_on(response):
    """What the page's inputs would post, untouched."""
    form = _Form()
    form.feed(response.text)
    return form.values


def count_queries(client, address):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(address).status_code == 200
    return len(queries)


def full_body(boats=4, kg=100, **changes):
    """A day on which every trawler was sampled, and the first had its sardines measured."""
    sample = {"species": "SAR", "period": "afternoon", "gear": "TRAWL", "boat": "1"}
    sample |= {"measure": "total", "class_width_cm": 1}
    sample["classes"] = [{"lower_cm": 14, "count": 3}, {"lower_cm": 15, "count": 5}]
    sample["fish"] = [{"length_cm": 14.2, "weight_g": 30, "sex": "female"}]
    body = make_body(**{"length_samples": [sample]} | changes)
    tally = body["periods"][0]["tallies"][0]
    tally["boats_landed"] = boats
    tally["boats"] = [
        {
            "boat": str(n),
            "crew": 5,
            "hours_fished": 8,
            "catches": [{"species": "SAR", "weight_kg": kg}],
        }
        for n in range(1, boats + 1)
    ]
    return body

import base64
import csv
import io
from xml.etree.ElementTree import fromstring

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from server.odk.phones import enrol_phone
from tests.server import builders
from tests.server.odk.filling import as_xml


class Collect:
    """An enrolled phone that calls through Django's test client."""

    def __init__(self, enumerator):
        self.enumerator = enumerator
        self.phone, self.password = enrol_phone(enumerator, None)
        pair = base64.b64encode(f"{self.phone.username}:{self.password}".encode()).decode()
        self.authorization = f"Basic {pair}"
        self.client = Client(headers={"Authorization": self.authorization})

    def post(self, xml, **headers):
        part = {"xml_submission_file": SimpleUploadedFile("a.xml", xml, "text/xml")}
        return self.client.post("/odk/submission", part, headers=headers)

    def send(self, answers, instance=None, replaces=None):
        return self.post(as_xml(answers, instance, replaces))

    def offered(self):
        [form] = items_of(self.client.get("/odk/formList").content)
        return form

    def listed(self, name):
        text = self.client.get(f"/odk/lists/{name}.csv").content.decode()
        return list(csv.DictReader(io.StringIO(text)))

    def files(self):
        """The form and its lists, fetched as Collect does."""
        form = self.offered()
        media = items_of(self.client.get(form["manifestUrl"]).content)
        lists = {each["filename"]: self.client.get(each["downloadUrl"]).content for each in media}
        return {"form.xml": self.client.get(form["downloadUrl"]).content, **lists}


def items_of(xml):
    return [{each.tag.partition("}")[2]: each.text for each in item} for item in fromstring(xml)]


def message_of(answer):
    root = fromstring(answer.content)
    assert root.tag == "{http://openrosa.org/http/response}OpenRosaResponse"
    return root.findtext("{http://openrosa.org/http/response}message")


@pytest.fixture
def collect(coast):
    return Collect(builders.make_enumerator(coast.north))

"""Exports of submissions, laid out as Kobo's formpack and Central's briefcase.js write them.

They are made from the XForm and the submissions' XML alone, by none of the code that reads them.
"""

import csv
import io
from collections import defaultdict
from datetime import date, datetime
from functools import cache
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import openpyxl

from assessment.readers import Upload
from server.odk.form.files import xform

_X = "{http://www.w3.org/2002/xforms}"


@cache
class Form:
    """`levels` has, for the form and each repeat, the paths of its own fields within it."""

    def __init__(self, xml, language="English (en)"):
        self.root = fromstring(xml)
        self.types = {_last(b.get("nodeset")): b.get("type") for b in self.root.iter(f"{_X}bind")}
        self.repeats = [_last(each.get("nodeset")) for each in self.root.iter(f"{_X}repeat")]
        self.levels = defaultdict(dict)
        self._add("data", self.root.find(f".//{_X}instance/{_X}data"), ())
        [words] = (t for t in self.root.iter(f"{_X}translation") if t.get("lang") == language)
        self.texts = {each.get("id"): "".join(each.itertext()) for each in words}
        self.label, self.choice = cache(self._label), cache(self._choice)

    def _add(self, level, parent, groups):
        for child in parent:
            name = child.tag.removeprefix(_X)
            if name in self.repeats:
                self._add(name, child, ())
            elif len(child):
                self._add(level, child, (*groups, name))
            else:
                self.levels[level][name] = (*groups, name)

    def _label(self, name):
        return next((t for key, t in self.texts.items() if key.endswith(f"/{name}:label")), name)

    def _choice(self, name, value):
        items = self.root.findall(f".//{_X}instance[@id='{name}']//{_X}item")
        ids = {item.findtext(f"{_X}name"): item.findtext(f"{_X}itextId") for item in items}
        return self.texts.get(ids.get(value), value)

    def rows(self, element, level="data"):
        """This element's level and values, and the rows of the repeats inside it."""
        values, inner = {}, []
        queue = list(element)
        while queue:
            child = queue.pop(0)
            if child.tag in self.repeats:
                inner.append(self.rows(child, child.tag))
            elif len(child):
                queue[:0] = child
            else:
                values[child.tag] = child.text or ""
        return level, values, inner


def _last(path):
    return path.rpartition("/")[2]


def kobo(submissions, states=(), language="English (en)", with_groups=False, without=()):
    """With no `language`, it has XML values and headers. Kobo's default is labels."""
    form = Form(xform(), language or "English (en)")
    sheets = defaultdict(list)

    def cell(name, text):
        typed = {"int": int, "decimal": float, "date": date.fromisoformat}
        typed["dateTime"] = lambda text: datetime.fromisoformat(text).replace(tzinfo=None)
        if text and form.types[name] in typed:
            return typed[form.types[name]](text)
        return (form.choice(name, text) if language else text) or None

    def add(level, values, inner, own):
        row = {}
        for name, path in form.levels[level].items():
            header = [form.label(each) if language else each for each in path]
            if path[0] != "meta" and name not in without:
                row["/".join(header if with_groups else header[-1:])] = cell(name, values.get(name))
        index = len(sheets[level]) + 1
        sheets[level].append(row | own | ({} if level == "fish" else {"_index": index}))
        for each in inner:
            add(*each, {"_parent_table_name": level, "_parent_index": index})

    for number, xml in enumerate(submissions):
        level, values, inner = form.rows(fromstring(xml))
        own = {"_id": number, "_uuid": values["instanceID"].removeprefix("uuid:")}
        add(level, values, inner, own | {"_validation_status": dict(states).get(number)})
    book = openpyxl.Workbook(write_only=True)
    for level, rows in sheets.items():
        sheet = book.create_sheet("Catchbook centre-day" if level == "data" else level)
        for row in (rows[0].keys(), *(each.values() for each in rows)):
            sheet.append(list(row))
    content = io.BytesIO()
    book.save(content)
    return Upload("kobo.xlsx", content.getvalue())


def central(submissions, states=(), without=()):
    form = Form(xform())
    tables = {level: [] for level in form.levels}

    def add(level, values, inner, key, own):
        row = {}
        for name, path in form.levels[level].items():
            if form.types[name] == "geopoint":
                parts = [*values.get(name, "").split(), "", "", "", ""]
                names = ("Latitude", "Longitude", "Altitude", "Accuracy")
                row |= {"-".join([*path, n]): part for n, part in zip(names, parts, strict=False)}
            else:
                row["-".join(path)] = values.get(name, "")
        tables[level].append(row | own | {"KEY": key})
        for number, each in enumerate(inner, start=1):
            add(*each, f"{key}/{each[0]}[{number}]", {"PARENT_KEY": key})

    for number, xml in enumerate(submissions):
        level, values, inner = form.rows(fromstring(xml))
        own = {"SubmitterName": "A", "ReviewState": dict(states).get(number, "")}
        add(level, values, inner, values.get("first_instance") or values["instanceID"], own)
    content = io.BytesIO()
    with ZipFile(content, "w") as archive:
        for level, rows in tables.items():
            text = io.StringIO()
            writer = csv.DictWriter(text, rows[0] if rows else ["PARENT_KEY", "KEY"])
            writer.writeheader()
            writer.writerows(rows)
            if level not in without:
                name = "catchbook.csv" if level == "data" else f"catchbook-{level}.csv"
                archive.writestr(name, text.getvalue())
    return Upload("catchbook.zip", content.getvalue())

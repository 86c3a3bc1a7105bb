"""Filling the form: by hand for the quick tests, and with ODK's two engines for the long ones.

Answers are nested dictionaries, with a list for each repeat. An engine walks the form from its
start, as an enumerator does, and gives each question that it meets the answer of that name.
"""

import os
import shutil
import subprocess
import uuid
from pathlib import Path
from types import SimpleNamespace
from xml.etree.ElementTree import Element, SubElement, tostring

import pytest

ENGINES = Path(__file__).parent / "engines"


def element(name, answers, parent=None):
    made = Element(name) if parent is None else SubElement(parent, name)
    for question, value in answers.items():
        if isinstance(value, list):
            for each in value:
                element(question, each, made)
        elif value is not None:
            SubElement(made, question).text = str(value)
    return made


def as_xml(answers, instance=None, replaces=None, version="1"):
    """A submission, as if an engine had worked out whatever `answers` holds."""
    data = element("data", answers)
    data.attrib |= {"id": "catchbook", "version": version}
    ids = {"instanceID": instance or f"uuid:{uuid.uuid4()}", "deprecatedID": replaces}
    element("meta", ids, data)
    return tostring(data, "utf-8")


def line(species="SAR", **answers):
    return {"species": species, "measured": "no"} | answers


def boat(*catches, **answers):
    landing = "catch" if catches else "empty"
    return {"boat": 1, "landing": landing, "catches": list(catches)} | answers


def tally(*boats, gear="TRAWL", landed=4, **answers):
    counts = {"boats_expected": landed, "boats_landed": landed}
    return {"gear": gear, **counts, "boats": list(boats)} | answers


def day(*tallies, kg=100, night=None, morning=None, **answers):
    """By default, as `builders.make_body`: four trawlers, one sampled with `kg` of sardine."""
    tallies = tallies or [tally(boat(line(weight_kg=kg), crew=5, hours_fished=8))]
    periods = [
        {"period": "afternoon", "watched": "boats", "tallies": list(tallies)},
        {"period": "night"} | (night or {"watched": "nothing"}),
        {"period": "morning"} | (morning or {"watched": "nothing"}),
    ]
    place = {"kind": "scheduled", "centre": "North-major-1", "date": "2024-01-04"}
    return {"catchbook_form": 1} | place | {"periods": periods} | answers


def validate_jar():
    import pyxform

    return Path(pyxform.__file__).parent / "validators/odk_validate/bin/ODK_Validate.jar"


def require(engine):
    """In CI a missing engine is a failure."""
    lacks = {
        "javarosa": not shutil.which("java"),
        "web forms": not (shutil.which("node") and (ENGINES / "node_modules").is_dir()),
    }
    if lacks[engine]:
        reason = "they need Java, Node and `npm install` in tests/server/odk/engines"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)


def fill(engine, folder, files, days, time_zone="Asia/Kolkata"):
    """For each of `days`: its `xml`, the questions with `faults`, and the `notes` that it showed.

    `files` are form.xml and its lists. For Web Forms, a day with `edits` changes that earlier one.
    For JavaRosa, a day's `draft` answers are given, saved and opened again before its own.
    """
    require(engine)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    (folder / "answers.xml").write_bytes(tostring(element("days", {"data": days}), "utf-8"))
    command = {
        "javarosa": ["java", "-XX:TieredStopAtLevel=1", "-cp", validate_jar(), "Fill.java"],
        "web forms": ["node", "fill.mjs"],
    }[engine]
    environment = os.environ | {"TZ": time_zone}
    run = subprocess.run(
        [*command, folder], cwd=ENGINES, env=environment, capture_output=True, timeout=900
    )
    assert run.returncode == 0, run.stderr.decode()[-3000:]
    return [_filled(folder, number) for number in range(len(days))]


def _filled(folder, number):
    report = [row.split("\t") for row in (folder / f"{number}.txt").read_text("utf-8").splitlines()]
    return SimpleNamespace(
        xml=(folder / f"{number}.xml").read_bytes(),
        faults={name for kind, name, *_ in report if kind == "fault"},
        notes=[tuple(rest) for kind, *rest in report if kind == "note"],
    )

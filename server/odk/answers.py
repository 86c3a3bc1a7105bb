"""A filled form as nested dictionaries, read safely from its XML.

Each holds the text of its answers by name, and a list for each repeat. Groups leave no trace.
"""

import io
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from server.common.errors import Refused
from server.fieldwork.sync.parsing import DEEPEST_NESTING
from server.odk.form.questions import FORM_ID

Answers = dict[str, Any]

# Each lies inside the one before it.
REPEATS = ("periods", "tallies", "boats", "catches", "fish")
# A harbour's day, with 100 sampled boats and 2,000 measured fish, has about 20,000.
MOST_ELEMENTS = 500_000


def read_xml(xml: bytes) -> Answers:
    root = _parsed(xml)
    if (form := root.get("id", "")) != FORM_ID:
        raise Refused(f"This is the form {form[:100]!r}. Only Catchbook's own form can be used.")
    return _answers(root, {})


def _parsed(xml: bytes) -> Element:
    depth = elements = 0
    try:
        parser = iterparse(io.BytesIO(xml), ("start", "end"), forbid_dtd=True)
        for event, _ in parser:
            depth += 1 if event == "start" else -1
            elements += event == "start"
            if depth > DEEPEST_NESTING:
                raise Refused(f"The XML is nested more than {DEEPEST_NESTING} deep.")
            if elements > MOST_ELEMENTS:
                raise Refused(f"The XML has more than {MOST_ELEMENTS:,} elements.")
    except DefusedXmlException:
        raise Refused("The XML has a DOCTYPE or entities, which no filled form has.") from None
    except (ParseError, ValueError, LookupError) as error:
        raise Refused(f"This is not complete XML: {str(error)[:200]}.") from None
    return parser.root


def _answers(element: Element, found: Answers) -> Answers:
    for child in element:
        name = child.tag.rpartition("}")[2]
        if name in REPEATS:
            found.setdefault(name, []).append(_answers(child, {}))
        elif len(child):
            _answers(child, found)
        elif text := (child.text or "").strip():
            found[name] = text
    return found

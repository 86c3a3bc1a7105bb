"""Saying which of a file's columns were not read, and what was assumed in their place."""

import re
from collections.abc import Collection, Mapping

from assessment.readers._problems import quoted
from assessment.readers._tables.forms import is_a_review
from assessment.readers._tables.headers import Header
from assessment.readers._tables.sheet import Sheet
from assessment.wording import first_few

# Columns that describe a record, and can't change what its figures mean.
_DESCRIBES = re.compile(
    r"\b(remarks?|notes?|comments?|enumerator|observer|recorder|collector|interviewer|entered|"
    r"supervisor|user ?name|device ?id|serial|s no|sl no|sr no|uuid|instance ?id|version|"
    r"submission|submitter|submitted|weather|wind|moon|sea state|temperature|depth|distance|gps|"
    r"lat|latitude|lon|long|longitude|altitude|owner|captain|skipper|phone|photo|engine|hp|"
    r"mesh|ground|state|district|zone|region|province|country|stratum|weekday|attachments)\b"
    r"|^(id|no|index|row|key|start|end|today|year|month|day|week|quarter|parent .*|set of .*)$"
    r"|\b(common|local|english|scientific|species|boat|vessel|gear|site|centre) name\b"
)
_MOST_NAMED = 12


def only_describes(header: Header) -> bool:
    return header.text.startswith("_") or bool(_DESCRIBES.search(" ".join(header.all_words)))


def note_unread(sheet: Sheet, assumed: Mapping[str, str], used: Collection[int] = ()) -> None:
    """`assumed` gives, for a pattern in a header's words, what is taken to hold without it."""
    others = []
    for at in (at for at in sheet.unread() if at not in {*used, *sheet.also_used}):
        header = sheet.headers[at]
        if is_a_review(header):
            continue
        words = " ".join(header.all_words)
        said = next((text for pattern, text in assumed.items() if re.search(pattern, words)), None)
        if said:
            sheet.note(f"The column {quoted(header.cell)} is not read, so {said}.")
        elif not only_describes(header):
            others.append(quoted(header.cell))
    if others:
        listed = first_few(others, _MOST_NAMED)
        sheet.note(f"Not read, and assumed to change nothing: {listed}.")

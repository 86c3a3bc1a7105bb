"""Filling the upload form with the units that the office last gave for such a file."""

import json

from django.http import QueryDict

from server.loading.matchings import Matching, as_pairs

_FIELDS = ("units", "length_unit", "lengths_are")


def without_recalled(posted: QueryDict) -> QueryDict:
    """For a newly chosen file: what was filled in for the one before does not hold for it."""
    fresh = posted.copy()
    for name in _FIELDS:
        if json.dumps([name, posted.get(name)]) in posted.getlist("recalled"):
            fresh[name] = ""
    fresh.setlist("recalled", [])
    return fresh


def with_recalled(posted: QueryDict, matching: Matching) -> QueryDict:
    """Only fields that the user left empty are filled. `recalled` says which, and with what."""
    filled = posted.copy()
    for name in (name for name in _FIELDS if name in matching and not posted.get(name)):
        value = matching[name]
        filled[name] = value if isinstance(value, str) else "; ".join(as_pairs(value))
        filled.appendlist("recalled", json.dumps([name, filled[name]]))
    return filled

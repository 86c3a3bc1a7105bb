"""States and districts, found by any spelling of any name of theirs, or made if they are new."""

from typing import Any

from assessment.readers import spelling_key
from assessment.readers.names import label_key
from server.frame.models import FormerName


def named_within(model: Any, **within: Any) -> list[tuple[str, Any]]:
    """Each name with its place: the present names, then the former."""
    places = model.objects.filter(**within).in_bulk()
    kind = model._meta.model_name
    former = FormerName.objects.filter(**{f"{kind}__in": places}).values_list("name", kind)
    return [(each.name, each) for each in places.values()] + [(n, places[pk]) for n, pk in former]


def found_or_made(model: Any, name: str, **within: Any) -> tuple[Any, bool]:
    """The place, and whether it is new."""
    stored = named_within(model, **within)
    # The closer spelling first, since a frame may hold two that differ only in spaces.
    for key in (spelling_key, label_key):
        for known, each in stored:
            if key(known) == key(name):
                return each, False
    return model.objects.create(name=name, **within), True

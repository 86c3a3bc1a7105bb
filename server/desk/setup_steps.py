"""The steps from an empty installation to its first records."""

from typing import NamedTuple

from django.urls import reverse

from server.access.roles import Ability, Visitor, can
from server.fieldwork.models import CentreDay
from server.frame.models import Centre, Gear, Species
from server.programme.models import Enumerator, Programme, Tablet


class Step(NamedTuple):
    title: str
    detail: str
    link: str
    is_done: bool
    is_allowed: bool


def setup_steps(user: Visitor) -> list[Step]:
    """Nothing once the survey has records."""
    if CentreDay.objects.exists():
        return []
    frame = can(user, Ability.EDIT_FRAME)
    organise = can(user, Ability.ORGANISE)
    uploads = [
        ("centres", "Every centre, with its state, district, zone and class.", Centre),
        ("species", "Your own list, or FAO's ASFIS list as it is.", Species),
        ("gears", "Your own list, or FAO's ISSCFG list as it is.", Gear),
    ]
    return [
        *(
            Step(
                f"Upload the {kind}",
                detail,
                reverse("loading:upload", args=[kind]),
                model._default_manager.exists(),
                frame,
            )
            for kind, detail, model in uploads
        ),
        Step(
            "Add the enumerators",
            "Each works in one zone or more.",
            reverse("desk:enumerators"),
            Enumerator.objects.exists(),
            organise,
        ),
        Step(
            "Draw and publish a month's programme",
            "It tells each enumerator where to be.",
            reverse("desk:programmes"),
            Programme.objects.exclude(published_at=None).exists(),
            organise,
        ),
        Step(
            "Enrol the tablets",
            "Issue a code for each enumerator, to type into the app, or a QR code for ODK Collect.",
            reverse("desk:enumerators"),
            Tablet.objects.exists(),
            organise,
        ),
    ]

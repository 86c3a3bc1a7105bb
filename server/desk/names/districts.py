"""Districts and states. Each function returns sentences on what it did."""

from django.db import transaction

from assessment.readers.names import label_key
from server.common.errors import Refused
from server.common.history import save_with_reason
from server.desk.names.former import Author, estimate_again, give_name, require_free
from server.frame.locking import hold_as_stored
from server.frame.models import District, State, Zone
from server.frame.places import found_or_made, named_within

_RELEASED = "Released figures stay as they are, until their months are released again."


@transaction.atomic
def rename_state(state: State, name: str, by: Author) -> list[str]:
    hold_as_stored(state, to_change=True)
    require_free(State, name, state)
    old = give_name(state, name, by)
    estimate_again(Zone.objects.filter(district__state=state))
    return [f"{old} becomes {name}, with its districts and zones.", _RELEASED]


@transaction.atomic
def rename_district(district: District, name: str, by: Author) -> list[str]:
    hold_as_stored(district, to_change=True)
    for other_name, other in named_within(District, state=district.state):
        if label_key(other_name) == label_key(name) and other != district:
            raise Refused(
                f"{other_name} is taken. If they are one and the same, put the zones of "
                f"{district} in {other} instead."
            )
    old = give_name(district, name, by)
    estimate_again(district.zones.all())
    return [f"{old} becomes {name}, with its zones.", _RELEASED]


@transaction.atomic
def move_zone(zone: Zone, district: str, state: str, by: Author) -> list[str]:
    """It was always there, so the totals of past months move too."""
    hold_as_stored(zone, to_change=True)
    old = zone.district
    in_state, is_new_state = found_or_made(State, state)
    zone.district, is_new_district = found_or_made(District, district, state=in_state)
    if zone.district == old:
        raise Refused(f"{zone} is in {old}, {old.state} already.")
    save_with_reason(zone, *by)
    # The zones of a state lend each other prices.
    changes_state = old.state != in_state
    neighbours = Zone.objects.filter(district__state__in=[old.state, in_state])
    estimate_again(neighbours if changes_state else [zone])
    return [
        f"{zone} goes from {old}, {old.state} to the {'new ' * is_new_district}district "
        f"{zone.district} of the {'new ' * is_new_state}state {in_state}. Its landings count "
        "there in past months too.",
        _RELEASED,
    ]

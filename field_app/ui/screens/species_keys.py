"""The species that have a key on a boat's screen. A key keeps its place for the whole day."""

from field_app.rules.day import Day, kind_of
from field_app.storage.lists import Lists

USUAL_SPECIES_SHOWN = 11


def species_keys(day: Day, lists: Lists) -> list[tuple[str, str]]:
    """Codes and typed names: the centre's usual ones, then others as they were first entered."""
    if kept := day.draft.get("_species_keys"):
        known = [(species, typed_name) for species, typed_name in kept]
    else:
        codes = lists.get("centres", day.draft["centre"])["usual_species"][:USUAL_SPECIES_SHOWN]
        known = [(code, "") for code in codes if not lists.get("species", code).get("retired")]
    entered = [kind_of(line) for _key, boat in day.boats() for line in boat["catches"]]
    return list(dict.fromkeys(known + entered))


def keep_places(day: Day, lists: Lists) -> None:
    """Call it before a line is saved. Then neither that line nor a new list can move a key."""
    day.draft["_species_keys"] = [list(kind) for kind in species_keys(day, lists)]

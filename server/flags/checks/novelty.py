"""A species that the zone, or one of its gears, has landed on no other day, or that has no code."""

from collections.abc import Iterator

from field_app.rules.protocol import UNASSIGNED
from server.flags.checks.places import flag_at
from server.flags.evidence import Evidence
from server.flags.models import Flag

# Until a gear has been seen this often, most of what it lands is new.
FEWEST_GEAR_DAYS = 12
# Where rare species turn up all the time, only the heaviest of them are worth a flag.
MOST_DAYS_SHARE = 0.04


def check_species(evidence: Evidence) -> Iterator[Flag]:
    lines = evidence.lines
    counting = evidence.counting(lines)
    counts_itself = lines.index.isin(counting.index)

    def other_days(*by: str) -> object:
        days = counting.groupby(list(by))["day"].nunique().rename("days")
        return lines.join(days, on=list(by))["days"].fillna(0) - counts_itself

    lines = lines.assign(
        gear_days=other_days("gear"),
        in_gear=other_days("gear", "species"),
        in_zone=other_days("species"),
    )
    new = lines[(lines["in_gear"] == 0) & (lines["gear_days"] >= FEWEST_GEAR_DAYS)]
    new = new[new["species"] != UNASSIGNED].sort_values("kg", ascending=False, kind="stable")
    heaviest = new["day"].unique()[: max(round(MOST_DAYS_SHARE * lines["day"].nunique()), 1)]
    new = new[new["day"].isin(heaviest)].drop_duplicates(["day", "gear", "species"])
    for row in evidence.own(new):
        species = evidence.names.species(row.species)
        gear = evidence.names.gear(row.gear)
        message = (
            f"{species} is new to this gear: it is in none of the zone's {row.gear_days:.0f} other "
            f"centre-days with {gear} catches."
            if row.in_zone
            else f"{species} is new to this zone: it is in none of the "
            f"{counting.loc[counting['day'] != row.day, 'day'].nunique()} centre-days compared."
        )
        yield flag_at(row, Flag.Kind.NEW_SPECIES, f"{message} Is the species right?")


def check_typed_names(evidence: Evidence) -> Iterator[Flag]:
    lines = evidence.lines
    for row in evidence.own(lines[lines["species"] == UNASSIGNED].drop_duplicates("trip")):
        message = "This counts in the total, but in no species until one is assigned."
        yield flag_at(row, Flag.Kind.UNASSIGNED, message)

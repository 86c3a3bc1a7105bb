"""Numbers and codes as flags and review pages put them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from assessment.wording import plain_percent
from server.fieldwork.bodies import codes_in
from server.fieldwork.schema import Body
from server.frame.models import Gear, Species


@dataclass(frozen=True)
class Names:
    """Gears and species by code."""

    gears: dict[str, Gear]
    species_rows: dict[str, Species]

    @classmethod
    def of_bodies(cls, bodies: Iterable[Body]) -> "Names":
        gears = set()
        species = set()
        for own_gears, own_species in map(codes_in, bodies):
            gears |= own_gears
            species |= own_species
        return cls(
            Gear.objects.in_bulk(gears, field_name="code"),
            Species.objects.in_bulk(species, field_name="code"),
        )

    def gear(self, code: str) -> str:
        return getattr(self.gears.get(code), "name", "") or code

    def place(self, period: str, gear: str, boat: str) -> str:
        """Such as "night, Trawl, boat 3", without the parts that are empty."""
        return ", ".join(filter(None, [period, self.gear(gear), boat and f"boat {boat}"]))

    def species(self, code: str) -> str:
        return getattr(self.species_rows.get(code), "name", "") or code


def amount(value: float) -> str:
    """A recorded number, with thousands marked."""
    return f"{value:,.3f}".rstrip("0").rstrip(".")


def about(value: float) -> str:
    """An estimated number, to two figures."""
    return amount(float(f"{value:.2g}"))


def times(ratio: float) -> str:
    """Words to go before "the usual": "12 times", or "1/12 of"."""
    if ratio >= 1:
        return f"{about(ratio)} times"
    return f"1/{about(round(1 / ratio))} of" if ratio < 0.3 else f"{plain_percent(ratio)} of"


def clock_time(moment: datetime, known_date: date | None = None) -> str:
    """As its own clock showed it, whatever the office's time zone."""
    return f"{moment:%H:%M}" if moment.date() == known_date else f"{moment:%Y-%m-%d %H:%M}"


def duration(span: timedelta) -> str:
    minutes = max(round(span / timedelta(minutes=1)), 1)
    if minutes < 120:
        return "1 minute" if minutes == 1 else f"{minutes} minutes"
    if minutes < 48 * 60:
        return f"{amount(round(minutes / 60, 1))} hours"
    return f"{amount(round(minutes / 60 / 24))} days"

"""What a fishery's report rests on: its stocks' last runs, and the last year's landings."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date

import pandas as pd
from django.utils import timezone

from assessment.fishery import AssessedStock
from assessment.fishery.storage import stock_from_bytes
from assessment.wording import first_few
from server.common.months import add_months, show_month, this_month
from server.fieldwork.models import CentreDay
from server.fisheries.models import Fishery
from server.frame.lookup import present_names
from server.frame.models import Gear, Species
from server.landings.query.estimate_tables import Figures, Question
from server.stocks.models import DRAWS, Run, Stock
from server.stocks.overview import merged_species

_BY = ["zone", "species", "gear"]


@dataclass(frozen=True)
class Member:
    """A stock of the fishery, with the run to project, or else the `reason` that there is none."""

    name: str
    species: str
    zones: Mapping[int, str]
    run: Run | None
    reason: str


@dataclass(frozen=True, eq=False)
class Inputs:
    """`landings` is the table of `assessment.fishery.Fishery`, with stocks under their names."""

    zones: Mapping[int, str]
    members: list[Member]
    months: tuple[date, date]
    landings: pd.DataFrame
    notes: list[str]

    @property
    def all_zones(self) -> dict[int, str]:
        return _with_zones_beyond(self.zones, self.members)

    def sources(self) -> list[str]:
        return [_source(member, self.zones) for member in self.members]


def gather(fishery: Fishery) -> Inputs | None:
    """None until its zones have landings in a finished month. Call it inside one `snapshot`."""
    zones = {zone.pk: zone.name for zone in fishery.zones.all()}
    days = CentreDay.objects.usable().filter(zone__in=zones, month__lt=this_month())
    last = days.order_by("month").values_list("month", flat=True).last()
    if last is None:
        return None
    months = add_months(last, -11), last
    members = _members(zones)
    everywhere = _with_zones_beyond(zones, members)
    figures = Figures(Question(by=tuple(_BY), first=months[0], last=last, zone_ids=everywhere))
    landings = _landings(figures, zones.values(), members).assign(month=show_month(last))
    if not landings["landings_kg"].any():
        return None
    missing = figures.asking(by=()).table()["missing"]
    notes = [f"The last year's landings are not complete: {text}." for text in missing if text]
    return Inputs(zones, members, months, landings, notes)


def assessed(member: Member) -> AssessedStock:
    """Under the names that its gears have now."""
    file = member.run and member.run.files.filter(name=DRAWS).first()
    if not file:
        return AssessedStock(reason=member.reason or "It is being assessed again.")
    stock = stock_from_bytes(bytes(file.packed))
    if stock.futures is None:
        return stock
    present, labels = present_names(Gear), _labels(Gear)
    codes = [present.get(gear, gear) for gear in stock.futures.gears]
    if len(set(codes)) < len(codes):
        reason = "Two of its gears were merged after its last run. Assess it again."
        return replace(stock, futures=None, reason=reason)
    gears = tuple(labels.get(code, code) for code in codes)
    return replace(stock, futures=replace(stock.futures, gears=gears))


def _members(zones: Collection[int]) -> list[Member]:
    """Of two stocks of one species in one zone, only the first defined counts."""
    stocks = Stock.objects.filter(active=True, zones__in=zones).distinct().order_by("pk")
    merged = merged_species()
    taken: dict[tuple[int, int], str] = {}
    members = []
    for stock in stocks.select_related("species").prefetch_related("zones"):
        own = {zone.pk: zone.name for zone in stock.zones.all()}
        places = [(stock.species_id, zone) for zone in own if zone in zones]
        run = stock.runs.first()
        if rival := next(filter(None, map(taken.get, places)), None):
            reason = f"It shares its species and a zone with {rival}, and would count twice."
        else:
            reason = _why_unusable(run, stock, merged)
        if not reason:
            taken |= dict.fromkeys(places, stock.name)
        members.append(Member(stock.name, stock.species.code, own, None if reason else run, reason))
    return sorted(members, key=lambda member: member.name)


def _why_unusable(run: Run | None, stock: Stock, merged: Mapping[int, int]) -> str:
    if run is None or not run.is_of(stock, merged):
        return "It has no run with its present species and zones."
    if run.withdrawn_at:
        return f"The sign-off of its run {run.number} was withdrawn."
    if not run.files.filter(name=DRAWS).exists():
        return f"Its run {run.number} stored no projections. Assess it again."
    return ""


def _with_zones_beyond(zones: Mapping[int, str], members: list[Member]) -> dict[int, str]:
    return {**zones, **{pk: name for x in members if x.run for pk, name in x.zones.items()}}


def _landings(figures: Figures, zones: Collection[str], members: list[Member]) -> pd.DataFrame:
    """One row for each stock or other species, and each gear, holds the whole year."""
    labels = dict.fromkeys(_BY, str)
    rows = figures.table()[[*_BY, "landings_kg"]].astype(labels)
    values = figures.asking(measure="value").table()[[*_BY, "value", "unpriced_kg"]]
    rows = rows.merge(values.astype(labels), how="left")
    stock_of = {(zone, x.species): x.name for x in members if x.run for zone in x.zones.values()}
    stocks = pd.Series(map(stock_of.get, zip(rows["zone"], rows["species"], strict=True)))
    is_inside = rows["zone"].isin(zones)
    others = rows["species"].map(_labels(Species)).fillna(rows["species"])
    others = others.mask(others.isin(stock_of.values()), others + " (outside its stock)")
    kg = rows["landings_kg"]
    sums = pd.DataFrame(
        {
            "species": stocks.fillna(others),
            "gear": rows["gear"].map(_labels(Gear)).fillna(rows["gear"]),
            "landings_kg": kg.where(is_inside),
            "beyond_kg": kg.mask(is_inside),
            "value": rows["value"],
            "priced_kg": (kg - rows["unpriced_kg"]).where(rows["value"] > 0),
        }
    )[is_inside | stocks.notna()]
    sums = sums.groupby(["species", "gear"], as_index=False).sum()
    value, priced_kg = sums.pop("value"), sums.pop("priced_kg")
    return sums.assign(price_per_kg=value / priced_kg.where(priced_kg > 0))


def _labels(model: type[Gear] | type[Species]) -> dict[str, str]:
    """By code: the name, unless it is empty or another has it too."""
    names = dict(model.objects.values_list("code", "name"))
    uses = Counter(name.casefold() for name in names.values())
    return {code: x if x and uses[x.casefold()] == 1 else code for code, x in names.items()}


def _source(member: Member, zones: Collection[int]) -> str:
    if member.run is None:
        return f"{member.name} is left out. {member.reason}"
    day = timezone.localdate(member.run.made_at)
    sentence = f"{member.name}: run {member.run.number}, of {day}."
    if beyond := sorted(name for pk, name in member.zones.items() if pk not in zones):
        sentence += (
            f" This stock reaches into {first_few(beyond)}. The fishing there is taken to go on as "
            "now, and its catch is in no total. A measure changes only this fishery's share of "
            "each gear's catch."
        )
    return sentence

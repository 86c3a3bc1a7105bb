"""A simulated zone and the slips planted in it. Nothing here knows how flags are raised.

The logarithm of a catch line varies about its gear, species and season with a standard deviation
of 0.95: 0.4 from the day, 0.3 from the species on that day, 0.4 from the boat and 0.7 of its own.
"""

import copy
from collections import Counter
from dataclasses import dataclass
from datetime import date

import numpy as np

from field_app.rules.protocol import PERIODS
from field_app.rules.selection import is_selected

SPECIES_COUNT = 60
# Median kg of a catch line, boats in a period at a major centre, and species in its range.
GEARS = {"TRAWL": (120, 7, 25), "SEINE": (250, 3, 8), "GILL": (20, 6, 18), "LINE": (9, 3, 10)}
HEAVIEST_WEIGHED = 25
START_DAYS = (2, 4, 6, 12, 14, 16, 22, 24, 26)

TENFOLD = ("weight", "baskets", "basket weight", "price", "boat count")
SLIPS = ("factor of ten", "grams for kilograms", "mm for cm", "wrong species", "copied day")


@dataclass
class Slip:
    kind: str
    detail: str = ""
    # Period, gear, boat and species, as far as they apply.
    place: tuple = ()


class Fishery:
    def __init__(self, seed, *, priced_share=0.8):
        self.rng = rng = np.random.default_rng(seed)
        self.priced_share = priced_share
        self.codes = [f"S{number:02}" for number in range(SPECIES_COUNT)]
        self.price = rng.lognormal(np.log(150), 0.7, SPECIES_COUNT)
        self.length = rng.lognormal(np.log(25), 0.45, SPECIES_COUNT)
        self.basket = rng.choice([20, 25, 40], SPECIES_COUNT)
        self.peak = rng.uniform(0, 12, SPECIES_COUNT)
        self.range = {g: rng.permutation(SPECIES_COUNT)[:n] for g, (_, _, n) in GEARS.items()}
        self.size = {
            g: kg * rng.lognormal(0, 0.6, SPECIES_COUNT) for g, (kg, _, _) in GEARS.items()
        }

    def species(self):
        """The species list. Only every second one has its maximum length and its weight."""
        return [
            {"code": code, "name": f"Species {code}"}
            | ({"max_length_cm": round(1.8 * cm), "weight_a": 0.01, "weight_b": 3} if i % 2 else {})
            for i, (code, cm) in enumerate(zip(self.codes, self.length, strict=True))
        ]

    def days(self, zone, months):
        return [
            self._day(zone, date(2023 + month // 12, month % 12 + 1, start), number % 2)
            for month in range(months)
            for number, start in enumerate(START_DAYS)
        ]

    def _day(self, zone, day, is_minor):
        rng = self.rng
        centre = f"{zone}-{'minor' if is_minor else 'major'}-{rng.integers(1, 3)}"
        season = np.cos(2 * np.pi * (day.month - self.peak) / 12)
        prices = self.price * np.exp(-0.15 * season + rng.normal(0, 0.1, SPECIES_COUNT))
        activity = rng.lognormal(0, 0.4) * (0.4 if is_minor else 1)
        periods = [{"period": period, "tallies": []} for period in PERIODS]
        for gear, (_, boats, _) in GEARS.items():
            luck = 0.5 * season + rng.normal(0, 0.4) + rng.normal(0, 0.3, SPECIES_COUNT)
            for period in periods:
                mean = boats * activity * (0.3 if period["period"] == "night" else 1)
                if landed := int(rng.poisson(mean * rng.gamma(4, 1 / 4))):
                    period["tallies"].append(self._tally(gear, landed, season, luck, prices))
        body = {"centre": centre, "date": day.isoformat(), "periods": periods}
        lines = lines_of(body)
        picked = [lines[i] for i in rng.permutation(len(lines))[:3]]
        samples = [self._sample(place, line) for place, line in picked]
        return body | {"length_samples": [sample for sample in samples if sample]}

    def _tally(self, gear, landed, season, luck, prices):
        rng, start, boats = self.rng, self.rng.random(), []
        expected = max(round(landed * rng.lognormal(0, 0.2)), 1)
        # Commonness falls with rank, so that rare species keep turning up for years.
        choices = self.range[gear]
        odds = np.exp(season[choices]) / np.arange(1, len(choices) + 1) ** 1.5
        for arrival in range(1, landed + 1):
            if is_selected(arrival, expected, start):
                count = 0 if rng.random() < 0.03 else rng.integers(1, 5)
                kg = self.size[gear] * np.exp(luck + rng.normal(0, 0.4))
                caught = rng.choice(choices, count, replace=False, p=odds / odds.sum())
                lines = [self._line(i, kg[i] * rng.lognormal(0, 0.7), prices[i]) for i in caught]
                boats.append({"boat": str(arrival), "crew": 5, "hours_fished": 8, "catches": lines})
        return {"gear": gear, "boats_landed": landed, "boats_expected": expected, "boats": boats}

    def _line(self, index, kg, price):
        line = {"species": self.codes[index]}
        if self.rng.random() < self.priced_share:
            line["price_per_kg"] = max(5 * round(price * self.rng.lognormal(0, 0.12) / 5), 5)
        if kg <= HEAVIEST_WEIGHED:
            return line | {"weight_kg": max(round(float(kg), 1), 0.1)}
        basket = round(self.basket[index] * self.rng.lognormal(0, 0.1))
        return line | {"baskets": max(round(2 * kg / basket) / 2, 0.5), "basket_kg": basket}

    def _sample(self, place, line):
        middle = 0.8 * self.length[self.codes.index(line["species"])] * self.rng.lognormal(0, 0.12)
        lengths = middle * self.rng.lognormal(0, 0.14, 60)
        caught = line.get("weight_kg") or line["baskets"] * line["basket_kg"]
        lengths = lengths[np.cumsum(1e-5 * lengths**3) < 0.8 * caught]
        if len(lengths) < 5:
            return None
        counts = sorted(Counter(int(cm) for cm in lengths).items())
        return dict(zip(("period", "gear", "boat", "species"), place, strict=True)) | {
            "measure": "total",
            "class_width_cm": 1,
            "sample_kg": round(float(1e-5 * (lengths**3).sum() * self.rng.uniform(0.9, 1.1)), 3),
            "classes": [{"lower_cm": lower, "count": count} for lower, count in counts],
        }


def lines_of(body):
    return [
        ((period["period"], tally["gear"], boat["boat"], line["species"]), line)
        for period in body["periods"]
        for tally in period["tallies"]
        for boat in tally["boats"]
        for line in boat["catches"]
    ]


def plant_slips(fishery, bodies, share, first=0):
    """Spoil `share` of the `bodies`, each with one slip, taking the kinds in turn.

    Returns the slips by position. `first` carries the turn over from an earlier zone.
    """
    rng, slips = fishery.rng, {}
    clean = copy.deepcopy(bodies)
    for position in 1 + rng.permutation(len(bodies) - 1):
        if len(slips) == round(share * len(bodies)):
            break
        turn, body = first + len(slips), bodies[position]
        kind = SLIPS[turn % len(SLIPS)]
        if kind == "copied day":
            source = clean[rng.integers(max(position - 18, 0), position)]
            body.update(copy.deepcopy({key: source[key] for key in ("periods", "length_samples")}))
            slips[position] = Slip(kind)
        elif slip := _slip(fishery, body, kind, TENFOLD[turn // len(SLIPS) % len(TENFOLD)]):
            slips[position] = slip
    return slips


def _slip(fishery, body, kind, number):
    rng = fishery.rng

    def pick(options):
        return options[rng.integers(len(options))] if options else (None, None)

    if kind == "mm for cm":
        keys = ("period", "gear", "boat", "species")
        place, sample = pick([(tuple(s[k] for k in keys), s) for s in body["length_samples"]])
        for each in sample["classes"] if sample else []:
            each["lower_cm"] *= 10
        return place and Slip(kind, "", place)
    if kind == "wrong species":
        place, line = pick(lines_of(body))
        if line is None:
            return None
        line["species"] = pick([code for code in fishery.codes if code != line["species"]])
        return Slip(kind, "", (*place[:3], line["species"]))
    if kind == "factor of ten" and number == "boat count":
        tallies = [((p["period"], t["gear"]), t) for p in body["periods"] for t in p["tallies"]]
        place, tally = pick(tallies)
        if tally:
            tally["boats_landed"] *= 10
        return place and Slip(kind, number, place)
    if kind == "grams for kilograms":
        field, factor, number = "weight_kg", 1000, ""
    else:
        fields = {"weight": "weight_kg", "basket weight": "basket_kg", "price": "price_per_kg"}
        field, factor = fields.get(number, number), pick([10, 0.1])
    place, line = pick([each for each in lines_of(body) if field in each[1]])
    if line:
        line[field] = round(line[field] * factor, 3)
    return place and Slip(kind, number, place)


def plant_weighty_slips(fishery, bodies, centres, least=0.05):
    """Give a zero too many to one line a month, of those where that adds `least` to its total."""
    slips = {}
    for start in range(0, len(bodies), len(START_DAYS)):
        month = range(start, start + len(START_DAYS))
        strata = {at: bodies[at]["centre"].split("-")[-2] for at in month}
        days = Counter(strata.values())
        adds = [
            (at, (period["period"], tally["gear"], boat["boat"], line["species"]), line,
             centres[strata[at]] / days[strata[at]] * tally["boats_landed"] / len(tally["boats"])
             * (line.get("weight_kg") or line["baskets"] * line["basket_kg"]))
            for at in month
            for period in bodies[at]["periods"]
            for tally in period["tallies"]
            for boat in tally["boats"]
            for line in boat["catches"]
        ]  # fmt: skip
        total = sum(kg for *_, kg in adds)
        if weighty := [each for each in adds if 9 * each[-1] >= least * total]:
            at, place, line, _ = weighty[fishery.rng.integers(len(weighty))]
            line["weight_kg" if "weight_kg" in line else "baskets"] *= 10
            slips[at] = Slip("a zero too many", "", place)
    return slips

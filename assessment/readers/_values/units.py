"""The units of each kind of quantity, and what a header or a cell says of them."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

LENGTH_UNITS = {"cm": 1.0, "mm": 0.1, "m": 100.0, "in": 2.54, "ft": 30.48}
_KILOGRAMS = {
    "kg": 1.0,
    "g": 0.001,
    "t": 1000.0,
    "lb": 0.45359237,
    "quintal": 100.0,
    "oz": 0.028349523125,
}
# For each kind of column, what one of each unit comes to.
UNITS: dict[str, Mapping[str, float]] = {
    "length": LENGTH_UNITS,
    "class": LENGTH_UNITS,
    "kilograms": _KILOGRAMS,
    "grams": {unit: kilograms * 1000 for unit, kilograms in _KILOGRAMS.items()},
    "price": {unit: 1 / kilograms for unit, kilograms in _KILOGRAMS.items()},
    "days": {"days": 1.0},
    "hours": {"h": 1.0, "minutes": 1 / 60},
}
UNIT_SPELLINGS = {
    spelling: spellings.split()[0]
    for spellings in (
        "cm cms centimetre centimetres centimeter centimeters",
        "mm millimetre millimetres millimeter millimeters",
        "m metre metres meter meters",
        "in inch inches",
        "ft foot feet",
        "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes kilogramos quilos quilogramas",
        "g gm gms gr gram grams gramme grammes",
        "t mt ton tons tonne tonnes tonelada toneladas tm",
        "lb lbs pound pounds",
        "oz ounce ounces",
        "quintal quintals qtl qtls",
        "h hr hrs hour hours",
        "minutes minute mins",
    )
    for spelling in spellings.split()
}
WEIGHTS = ("kilograms", "grams")
LENGTHS = ("length", "class")


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


COUNTS = word_set(
    "no nos n num nb nr number numbers count counts pc pcs piece pieces individuals ind indiv "
    "fish each ea tails heads dozen dozens pairs"
)
CONTAINERS = word_set(
    "box boxes basket baskets crate crates bag bags tray trays tub tubs bucket buckets sack sacks "
    "bin bins tin tins string strings bundle bundles basin basins pan pans cooler coolers heap "
    "heaps bunch bunches case cases"
)
MONEY = word_set("rs inr rupees usd eur euro gbp tk taka bdt lkr idr rp php kes ksh tzs ₹ € £")
OTHER_TIMES = word_set("min day days d sec secs s seconds nights weeks")
_NO_UNIT_HERE = COUNTS | CONTAINERS | OTHER_TIMES | word_set("l litres liters percent value")
# Words that may stand in a header's brackets and leave its unit as it is.
_HARMLESS = word_set(
    "in of per total approx approximate estimated est actual wet live whole round fresh gross net "
    "landed sampled measured average avg mean weight wt optional if any known decimal hh mm ss "
    "boat trip vessel species metric en em de metricas metriques gutted dressed headed"
)
# Beside a length, "min" is a minimum. A header may well end in "day".
_ONLY_OF_A_KIND = {("min", "hours"): "minutes"} | {
    (w, "days"): "days" for w in ("d", "day", "days")
}
_MULTIPLES = {"000": 1e3, "000s": 1e3, "thousand": 1e3, "thousands": 1e3, "lakh": 1e5}
_MULTIPLES |= {"lakhs": 1e5, "million": 1e6, "millions": 1e6, "10³": 1e3}
_MULTIPLES |= dict.fromkeys(("mil", "miles", "milhares", "milliers"), 1e3)


class Stated(NamedTuple):
    """A `unit` of the quantity and its `multiple`, or else the word that is `wrong` for it."""

    unit: str | None = None
    multiple: float = 1.0
    wrong: str | None = None

    def factor(self, kind: str) -> float:
        """What turns a number in this unit into the kind's own."""
        size = UNITS[kind][self.unit] if self.unit else 1.0
        return size / self.multiple if kind == "price" else size * self.multiple


def usual_unit(kind: str) -> str:
    """That of a column which names none."""
    return next(unit for unit, size in UNITS[kind].items() if size == 1)


def unit_named(word: str, kind: str) -> str | None:
    unit = _ONLY_OF_A_KIND.get((word, kind)) or UNIT_SPELLINGS.get(word)
    return unit if unit in UNITS[kind] else None


def stated(
    kind: str, said: Sequence[str], name: Sequence[str] = (), *, by_container: bool = False
) -> Stated:
    """What the words `said` of a unit, or else those of the column's `name`, make of it.

    `by_container` allows for a basket's weight, as in "kg per box".
    """
    allowed = (CONTAINERS if by_container else frozenset()) | (MONEY if kind == "price" else set())
    rest = [word for word in said if word not in allowed and word not in _HARMLESS]
    units = [unit for word in rest if (unit := unit_named(word, kind))]
    multiple = 1.0
    unknown = []
    for word in (word for word in rest if not unit_named(word, kind)):
        if scale := _multiple(word, rest):
            multiple *= scale
        elif word in _NO_UNIT_HERE or word in MONEY or word in UNIT_SPELLINGS:
            return Stated(wrong=word)
        elif not re.fullmatch(r"(19|20)\d\d|x|3", word):
            unknown.append(word)
    if len(set(units)) > 1:
        return Stated(wrong=" and ".join(units))
    if units:
        return Stated(units[0], multiple)
    # A single letter in a name is seldom a unit: "T. wt" is a total weight.
    if named := [unit for word in name if len(word) > 1 and (unit := unit_named(word, kind))]:
        return Stated(named[-1], multiple)
    if kind in WEIGHTS and not {"weight", "wt"} & set(name):
        unknown += [word for word in name if word in (COUNTS | CONTAINERS) - allowed - {"fish"}]
    return Stated(multiple=multiple, wrong=unknown[0] if unknown else None)


def _multiple(word: str, words: Sequence[str]) -> float | None:
    if word == "10" and "3" in words:
        return 1e3
    if word == "1" and "000" in words:
        return 1.0
    power = re.fullmatch(r"x?(10+)", word)
    return float(power[1]) if power else _MULTIPLES.get(word)

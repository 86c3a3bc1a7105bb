"""The columns of a file of landings, and what is assumed of those that it has besides."""

from itertools import product

from assessment.readers._lengths.sample_dates import DAY, MONTH, YEAR
from assessment.readers._tables.headers import Column


def _names(text: str) -> list[str]:
    return text.split(", ") if text else []


def _amount(name: str, kind: str, maximum: float, synonyms: str, fallbacks: str = "") -> Column:
    return Column(
        name,
        kind,
        required=False,
        minimum=0,
        maximum=maximum,
        synonyms=_names(synonyms),
        fallbacks=_names(fallbacks),
    )


_IN_BASKETS = product(("catch", "quantity", "qty", "landings"), ("baskets", "boxes", "crates"))
WEIGHT = _amount(
    "weight_kg",
    "kilograms",
    1e8,
    "catch, catch weight, wt, kg, landings, quantity, qty, species weight, species wt, sp wt, "
    "species catch, landed weight, weight landed, catch nominal landed, peso, poids, berat",
    "total weight, total wt, total catch, trip weight, trip catch, boat catch",
)
LIVE_WEIGHT = _amount(
    "live_weight_kg",
    "kilograms",
    1e8,
    "live wt, live weight equivalent, live equivalent, lwe, round weight, round wt, whole weight, "
    "whole wt, peso vivo, poids vif",
)
PROCESSED_WEIGHT = _amount(
    "processed_kg",
    "kilograms",
    1e8,
    "processed weight, processed wt, product weight, gutted weight, gutted wt, dressed weight, "
    "dressed wt, headed weight",
)
CONVERSION_FACTOR = _amount(
    "conversion_factor",
    "number",
    1e8,
    "conversion, conv factor, cf, live weight factor, live weight conversion factor, "
    "factor de conversion, fator de conversao, facteur de conversion, coefficient de conversion",
)
PROCESSING_COLUMNS = (
    Column(
        "presentation",
        "text",
        required=False,
        synonyms=_names(
            "presentation code, presentacion, apresentacao, product form, processing, "
            "processing code, processing type, process code, weight type, landed form"
        ),
    ),
    CONVERSION_FACTOR,
    LIVE_WEIGHT,
    PROCESSED_WEIGHT,
)
# What a sampled boat's rows may say besides, in a survey of any design.
OF_ANY_DESIGN = (*PROCESSING_COLUMNS, Column("sampled", "text", required=False))
LANDINGS_COLUMNS = (
    Column("date", "date", stand_ins=("year", "month", "day")),
    Column("centre", "text"),
    Column("period", "text", required=False),
    Column("gear", "text", blank=True),
    Column(
        "boats_landed",
        "integer",
        minimum=0,
        maximum=100_000,
        synonyms=_names(
            "total boats, units landed, no of boats landed, number of boats landed, "
            "total boats landed, total units landed, no of units landed, vessels landed"
        ),
        fallbacks=_names("boats, no of boats, number of boats, boat count, landed, n boats"),
    ),
    Column("boat", "text", blank=True, stand_ins=("trip",)),
    Column(
        "trip",
        "text",
        required=False,
        synonyms=_names(
            "trip id, trip no, trip number, trip code, trip ref, fishing trip, id trip, "
            "landing id, landing no, interview id, interview no, voyage, voyage id"
        ),
    ),
    _amount(
        "crew",
        "integer",
        10_000,
        "crew size, no of crew, number of crew, fishers, fishermen, manpower, no of fishers, "
        "number of fishers, n fishers",
    ),
    _amount(
        "hours_fished",
        "hours",
        10_000,
        "hours, fishing hours, actual fishing hours, afh, duration, fishing time, time fished, "
        "fishing duration, effort fishing duration",
        "trip duration",
    ),
    Column("species", "text", required=False, fallbacks=("fish", "fish name", "fish species")),
    _amount(
        "baskets",
        "number",
        1e7,
        "no of baskets, number of baskets, boxes, crates, no of boxes, number of boxes, "
        + ", ".join(map(" ".join, _IN_BASKETS)),
    ),
    _amount(
        "basket_kg",
        "kilograms",
        1e6,
        "basket weight, basket wt, kg per basket, box weight, weight per basket, wt per basket, "
        "avg basket wt, avg basket weight, average basket weight, kg per box, weight per box, "
        "crate weight, kg per crate",
    ),
    WEIGHT,
    _amount("price_per_kg", "price", 1e9, "rate per kg, unit price, price", "rate, beach price"),
    *OF_ANY_DESIGN,
    YEAR,
    MONTH,
    DAY,
)

OF_PROCESSING = {
    r"\b(condition|presentation|process\w*|product|gutted|dried|dressed|form|conversion)\b": (
        "every weight is taken to be of whole, fresh fish"
    ),
}
# By a pattern in the words of a column that is not read. The first that fits is used.
ASSUMED = {
    r"\b(rais\w+|expansion|factor|multiplier|fraction|proportion|percent|pct|share|sub ?sample"
    r"|sample (weight|wt|kg))\b": "each weight is taken as the boat's whole catch of a species",
    r"\b(discard\w*|releas\w+|by ?catch|consum\w+|bait|gift\w*|sold at sea)\b": (
        "what it holds is neither added to the weights nor taken from them"
    ),
    **OF_PROCESSING,
    r"\b(valid\w*|review state|deleted?|duplicate|test|practice|approv\w+|exclude\w*|reject\w*"
    r"|quality|complete\w*|refus\w+)\b": "every row is taken as sound. To pick some, give --only",
    r"\b(trips|landings per)\b": "each boat is taken to stand for one trip",
    r"\b(boats|vessels|units) (sampled|surveyed|interviewed|observed)\b"
    r"|\bsampled (boats|vessels)": (
        "the boats sampled are taken to be those that have rows. An empty boat needs its row too"
    ),
    r"\b(value|revenue|amount|price)\b": "it gives no prices",
    r"\b(unit|units|uom)\b": "it changes no figure's unit",
}
# The same, for a file that lacks the column which this one may hold.
IF_LACKING = {
    "crew": (
        r"\b(crew|hands|fishers?|fishermen|men|persons?|people)\b",
        "crews are unknown. If it holds them, give --column crew=HEADER",
    ),
    "hours_fished": (
        r"\b(hours?|hrs|duration|effort|days (fished|at sea)|soak)\b",
        "hours fished are unknown. If it holds them, give --column hours_fished=HEADER",
    ),
}

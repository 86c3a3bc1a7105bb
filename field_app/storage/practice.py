"""Made-up lists and a programme for practice mode. They live in a database of their own."""

from datetime import date, timedelta

from field_app.storage.store import Store

_GEARS = {
    "07.2": "Drift gillnet",
    "03.12": "Bottom trawl",
    "01.1": "Purse seine",
    "09.31": "Longline",
}
# Code, names, and a round maximum length in cm. The weights are a generic fish's.
_SPECIES = [
    ("HIL", "Hilsa shad", "Tenualosa ilisha", ["ইলিশ", "ଇଲିଶି", "పులస"], 60),
    ("BUC", "Bombay duck", "Harpadon nehereus", ["লইট্টা", "बोंबील", "બુમલા"], 40),
    ("SIP", "Silver pomfret", "Pampus argenteus", ["পমফ্রেট", "पापलेट"], 60),
    ("RAG", "Indian mackerel", "Rastrelliger kanagurta", ["അയല", "ಬಂಗುಡೆ", "बांगडा"], 36),
    ("IOS", "Indian oil sardine", "Sardinella longiceps", ["മത്തി", "மத்தி", "ಬೂತಾಯಿ"], 24),
    ("LHT", "Largehead hairtail", "Trichiurus lepturus", ["ছুরি মাছ", "വാള"], 200),
    ("COM", "Spanish mackerel", "Scomberomorus commerson", ["வஞ்சிரம்", "सुरमई"], 240),
    ("GIP", "Barramundi", "Lates calcarifer", ["ভেটকি", "கொடுவா"], 200),
]
_RANGES = {
    "boat_kg": (0, 3000),
    "crew": (1, 30),
    "hours_fished": (0, 240),
    "price_per_kg": (5, 4000),
}
_CENTRES = ("Practice Beach", "Practice Harbour", "Practice Jetty")


def prepare(store: Store, today: date) -> None:
    """Mark `store` as practice for good, and give it visits around `today`."""
    species = [
        {
            "code": code,
            "name": name,
            "scientific_name": scientific_name,
            "local_names": local_names,
            "max_length_cm": maximum,
            "class_width_cm": 0.5 if maximum < 30 else 1 if maximum < 100 else 5,
            "weight_a": None if code == "LHT" else 0.01,
            "weight_b": 3,
        }
        for code, name, scientific_name, local_names, maximum in _SPECIES
    ]
    usual = {
        "usual_species": [row["code"] for row in species[:5]],
        "usual_gears": list(_GEARS)[:2],
        "usual_basket_kg": 20,
    }
    days = [today + timedelta(offset) for offset in (-6, -4, -2, 0, 2, 4, 10, 12, 14)]
    parts = {
        "species": species,
        "gears": [{"code": code, "name": name} for code, name in _GEARS.items()],
        "centres": [{"code": centre, "zone": "Practice zone", **usual} for centre in _CENTRES],
        "visits": [
            {"uuid": f"practice-{day}", "centre": _CENTRES[number % 3], "date": str(day)}
            for number, day in enumerate(days)
        ],
        "ranges": [
            {"zone": "Practice zone", "centre": "", "code": ""}
            | {"quantity": quantity, "low": low, "high": high}
            for quantity, (low, high) in _RANGES.items()
        ],
        "settings": [{"enumerator": "Enumerator 1", "fish_per_fortnight": 200}],
    }
    with store.database.transaction():
        store.database.save_settings(practice=True)
        for kind, rows in parts.items():
            store.lists.apply({"name": kind, "kind": kind, "digest": "", "rows": rows})

"""Entries that the tablet and the server must both question, and ones that both must pass."""

from collections import Counter

# A fish of 22 cm weighs 106 g. The species NEW has no length-weight relation.
MACKEREL = {"measure": "total", "max_length_cm": 35, "weight_a": 0.01, "weight_b": 3}
FOUR_FISH = [(20, 82), (21, 90), (22, 110), (23, 118)]


def day_with(period="afternoon", species="MAC", fish=(), sample_kg=None, kg=40, **details):
    """One boat, and a sample of `fish` as (cm, grams). `measure` may be among the `details`."""
    measure = details.pop("measure", "total")
    boat = {"boat": "1", "crew": 5, "hours_fished": 8} | details
    boat["catches"] = [{"species": species, "weight_kg": kg}]
    tally = {"gear": "TRAWL", "boats_landed": 1, "boats": [boat]}
    sample = {"species": species, "period": period, "gear": "TRAWL", "boat": "1"}
    sample |= {"measure": measure, "class_width_cm": 1, "sample_kg": sample_kg}
    counts = Counter(int(cm) for cm, _ in fish)
    sample["classes"] = [{"lower_cm": cm, "count": count} for cm, count in counts.items()]
    sample["fish"] = [{"length_cm": cm, "weight_g": grams} for cm, grams in fish if grams]
    return {
        "centre": "North-major-1",
        "date": "2024-01-04",
        "periods": [
            {"period": name, "observed": True, "tallies": [tally] * (name == period)}
            for name in ("afternoon", "night", "morning")
        ],
        "length_samples": [sample] * bool(fish),
    }


def trip(departure, arrival, hours, period="afternoon"):
    return {"departure": departure, "arrival": arrival, "hours_fished": hours, "period": period}


DOUBTFUL = [
    (trip("16:00", "14:00", 22), ["departure_after_arrival"]),
    (trip("18:00", "12:30", 18.5), ["departure_after_arrival"]),
    (trip("09:00", "07:30", 22.5, "morning"), ["departure_after_arrival"]),
    (trip("13:00", "11:00", 22, "morning"), ["departure_after_arrival"]),
    (trip("16:00", "14:00", None), ["departure_after_arrival", "no_hours"]),
    (trip("09:00", "03:00", 18), ["arrival_time"]),
    (trip("06:30", "18:00", 11.5, "morning"), ["arrival_time"]),
    (trip("08:00", "14:00", 16), ["hours_beyond_trip"]),
    ({"hours_fished": None}, ["no_hours"]),
    ({"hours_fished": 0}, ["unusual_hours", "no_hours"]),
    ({"crew": 80, "depth_m": 3000}, ["unusual_crew", "unusual_depth"]),
    ({"distance_km": 2500}, ["unusual_distance"]),
    ({"fish": [(22, 1250), (21, None)], "sample_kg": 0.2}, ["fish_outweigh_source", "fish_weight"]),
    ({"fish": [(22, 11)]}, ["fish_weight"]),
    ({"fish": [(22, 1250)], "species": "NEW"}, ["fish_weight"]),
    ({"fish": [*FOUR_FISH, (22, 400)], "species": "NEW"}, ["fish_weight"]),
    ({"fish": [(cm, g / 1000) for cm, g in FOUR_FISH], "species": "NEW"}, ["fish_weight"]),
    ({"fish": FOUR_FISH, "species": "NEW", "sample_kg": 4}, ["sample_weight"]),
    ({"fish": FOUR_FISH[:3], "species": "NEW", "sample_kg": 0.1}, ["fish_outweigh_source"]),
    ({"fish": [(22, None)] * 50, "kg": 0.5}, ["fish_outweigh_source"]),
]
HONEST = [
    trip("18:00", "06:30", 12.5, "morning"),
    trip("14:00", "09:00", 19, "morning"),
    trip("22:00", "13:30", 15.5),
    trip("16:00", "14:00", 60),
    trip("16:00", "14:00", 9),
    trip("04:00", "14:30", 11),
    trip("19:00", "03:00", 8, "night"),
    trip("2024-01-03 16:00", "2 pm", 8),
    {"depth_m": 400, "distance_km": 120},
    {"crew": None},
    {"fish": [(22, 150), (22, 70), (4, 1)], "sample_kg": 0.2},
    {"fish": FOUR_FISH, "species": "NEW", "sample_kg": 0.4},
    {"fish": [(90, 450)], "species": "NEW"},  # A ribbonfish.
    {"fish": [(15, 600)], "species": "NEW", "measure": "carapace"},  # A mud crab.
    {"fish": [(18, 110)], "measure": "standard"},
]

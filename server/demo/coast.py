"""What the simulated coast is made of. No value here describes a real place or stock."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Gear:
    code: str
    name: str
    sector: str
    crew: int
    hours: float
    # The shares of its boats that land in the afternoon, at night and in the morning.
    periods: tuple[float, float, float]
    # The yearly change in the log of its number of boats.
    trend: float


@dataclass(frozen=True)
class Fishing:
    """One gear's mortality on a stock, per year, at the effort of the survey's last year.

    It keeps half of the fish at `cm` and all longer ones, or only a band of lengths about `cm`.
    """

    f: float
    cm: float
    is_band: bool = False


@dataclass(frozen=True, kw_only=True)
class Life:
    """A stock's true life history and fishery, in cm and years."""

    linf: float
    k: float
    m: float
    # The only M that its assessment is given.
    guessed_m: float
    fishing: dict[str, Fishing]
    maturity_length: float
    weight_a: float
    # Each pulse of births is (time of year, share of the recruits).
    pulses: tuple[tuple[float, float], ...]
    class_width_cm: float = 1
    # The share of visits at which it is measured.
    measured: float = 0.38
    fish_in_a_sample: int = 60


@dataclass(frozen=True)
class Species:
    code: str
    name: str
    group: str
    basket_kg: float
    price_per_kg: float
    # By gear: the share of trips that land it, and their mean kg.
    catches: dict[str, tuple[float, float]]
    life: Life | None = None


@dataclass(frozen=True)
class Zone:
    name: str
    district: str
    # By stratum: the number of centres, and each one's boats a day by gear.
    strata: dict[str, tuple[int, dict[str, float]]]
    enumerators: int = 1
    has_ban: bool = False


@dataclass(frozen=True)
class Centre:
    code: str
    zone: Zone
    stratum: str


STATE = "Simulated State"
GEARS = (
    Gear("TRAWL", "Trawl", "mechanised", crew=7, hours=11, periods=(0.7, 0.1, 0.2), trend=0.2),
    Gear("SEINE", "Ring seine", "motorised", crew=22, hours=4, periods=(0.45, 0, 0.55), trend=-0.2),
    Gear("GILL", "Gillnet", "motorised", crew=4, hours=6, periods=(0.2, 0.15, 0.65), trend=0),
)
# fmt: off
SPECIES = (
    Species(
        "SAR", "Simulated sardine", "Small pelagics", 30, 70,
        {"SEINE": (0.85, 420), "GILL": (0.4, 35), "TRAWL": (0.2, 60)},
        Life(linf=21, k=1.2, m=1.9, guessed_m=1.6, maturity_length=13.5, weight_a=0.0085,
             fishing={"SEINE": Fishing(0.6, 12.5), "GILL": Fishing(0.1, 16, is_band=True),
                      "TRAWL": Fishing(0.03, 13)},
             pulses=((0.5, 1),), class_width_cm=0.5),
    ),
    Species(
        "MAC", "Simulated mackerel", "Small pelagics", 30, 160,
        {"SEINE": (0.5, 210), "GILL": (0.75, 45), "TRAWL": (0.35, 60)},
        Life(linf=31, k=0.95, m=1.5, guessed_m=1.8, maturity_length=19, weight_a=0.011,
             fishing={"SEINE": Fishing(0.5, 13), "GILL": Fishing(0.7, 22, is_band=True),
                      "TRAWL": Fishing(0.55, 16)},
             pulses=((0.3, 0.7), (0.8, 0.3))),
    ),
    Species(
        "BRM", "Simulated bream", "Demersal fish", 25, 130,
        {"TRAWL": (0.9, 190)},
        Life(linf=33, k=0.65, m=1.1, guessed_m=1.3, maturity_length=18, weight_a=0.014,
             fishing={"TRAWL": Fishing(2.0, 12)}, pulses=((0.85, 1),)),
    ),
    Species(
        "SEE", "Simulated seerfish", "Large pelagics", 40, 620,
        {"GILL": (0.2, 55), "TRAWL": (0.05, 40)},
        Life(linf=130, k=0.45, m=0.7, guessed_m=0.6, maturity_length=72, weight_a=0.007,
             fishing={"GILL": Fishing(0.5, 70, is_band=True), "TRAWL": Fishing(0.2, 45)},
             pulses=((0.35, 1),), class_width_cm=2, measured=0.01, fish_in_a_sample=12),
    ),
    Species("PRA", "Simulated prawn", "Crustaceans", 20, 310, {"TRAWL": (0.75, 65)}),
)
# fmt: on
ZONES = (
    Zone(
        "Harbour",
        "Simulated District 1",
        {"major": (1, {"TRAWL": 32, "SEINE": 6, "GILL": 8})},
        has_ban=True,
    ),
    Zone(
        "North",
        "Simulated District 1",
        {"major": (2, {"TRAWL": 7, "SEINE": 7, "GILL": 12}), "minor": (5, {"SEINE": 2, "GILL": 7})},
        enumerators=2,
    ),
    Zone(
        "South",
        "Simulated District 2",
        {"major": (3, {"TRAWL": 5, "SEINE": 5, "GILL": 10}), "minor": (4, {"SEINE": 2, "GILL": 6})},
    ),
)
CENTRES = tuple(
    Centre(f"{zone.name} {number}", zone, stratum)
    for zone in ZONES
    for number, stratum in enumerate(
        (name for name, (count, _) in zone.strata.items() for _ in range(count)), start=1
    )
)


def ban(year: int) -> tuple[date, date]:
    """The first and the last day of the monsoon ban."""
    return date(year, 6, 15), date(year, 7, 31)

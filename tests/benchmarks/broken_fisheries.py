"""Ways in which a real fishery departs from the integrated model, for the simulator."""

from dataclasses import replace

import numpy as np


def _renamed(fishery, rng):
    gears = [replace(gear, name=f"Fleet {'ABC'[at]}") for at, gear in enumerate(fishery.gears)]
    return replace(fishery, gears=tuple(gears))


def _no_large_fish(fishery, rng):
    """The names still say trawl and hooks."""
    gears = [replace(gear, shape=gear.shape.replace("flat", "dome")) for gear in fishery.gears]
    return replace(fishery, gears=tuple(gears))


def _only_nets(fishery, rng):
    names = iter(("ring seine", "trap"))
    gears = [
        replace(gear, shape="dome", name=next(names)) if gear.shape == "flat" else gear
        for gear in fishery.gears
    ]
    return replace(fishery, gears=tuple(gears))


def _together(fishery, rng):
    return replace(
        fishery,
        m_exponent=rng.uniform(0.5, 1),
        school_share=0.5,
        creep=rng.uniform(0, 0.04),
        recorded_share=0.75,
    )


_BREAKERS = {
    "nothing": lambda fishery, rng: fishery,
    "meaningless names": _renamed,
    "M falls with size": lambda fishery, rng: replace(fishery, m_exponent=rng.uniform(0.5, 1)),
    "schools": lambda fishery, rng: replace(fishery, school_share=0.6),
    "selection shifts": lambda fishery, rng: replace(
        fishery, selection_shift=rng.choice([0.8, 1.2])
    ),
    "fast creep": lambda fishery, rng: replace(fishery, creep=0.08),
    "under-reported": lambda fishery, rng: replace(fishery, recorded_share=2 / 3),
    "only nets": _only_nets,
    "hidden domes": _no_large_fish,
    "together": _together,
}
FAULTS = tuple(_BREAKERS)


def broken(fishery, fault, seed):
    return _BREAKERS[fault](fishery, np.random.default_rng([seed, 4]))

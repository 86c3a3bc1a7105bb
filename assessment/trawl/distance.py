"""How far a trawl was towed over the ground."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment.errors import InputError

_KM_PER_NAUTICAL_MILE = 1.852


def distance_from_positions(
    start_lat: ArrayLike, start_lon: ArrayLike, end_lat: ArrayLike, end_lon: ArrayLike
) -> Floats:
    """The km between the ends of straight hauls, given in decimal degrees.

    A minute of latitude is a nautical mile, and longitude shrinks by the cosine of the mean
    latitude.

    Reference: Sparre and Venema 1992, chapter 13.
    """
    given = {"start_lat": start_lat, "start_lon": start_lon, "end_lat": end_lat, "end_lon": end_lon}
    degrees = {name: check.numbers(name, values) for name, values in given.items()}
    check.same_size(**degrees)
    for name, values in degrees.items():
        if np.abs(values).max() > (90 if name.endswith("lat") else 360):
            raise InputError(f"`{name}` must be in decimal degrees, such as 20.5 for 20° 30′.")
    lat1, lon1, lat2, lon2 = degrees.values()
    east = ((lon2 - lon1 + 180) % 360 - 180) * np.cos(np.radians((lat1 + lat2) / 2))
    return 60 * _KM_PER_NAUTICAL_MILE * np.hypot(lat2 - lat1, east)


def distance_from_speed(
    speed_knots: ArrayLike,
    hours: ArrayLike,
    *,
    course: ArrayLike = 0.0,
    current_knots: ArrayLike = 0.0,
    current_direction: ArrayLike = 0.0,
) -> Floats:
    """The km over the ground, from the speed through the water and any current.

    `course` and `current_direction` are in degrees, and the latter is where the current flows to.

    Reference: Sparre and Venema 1992, chapter 13.
    """
    columns = {
        "speed_knots": check.positive_numbers("speed_knots", speed_knots),
        "hours": check.positive_numbers("hours", hours),
        "course": check.numbers("course", course),
        "current_knots": check.non_negative_numbers("current_knots", current_knots),
        "current_direction": check.numbers("current_direction", current_direction),
    }
    check.same_size(**{name: values for name, values in columns.items() if len(values) > 1})
    speed, time, heading, current, flow = columns.values()
    angle = np.radians(heading - flow)
    over_ground = np.hypot(speed + current * np.cos(angle), current * np.sin(angle))
    return _KM_PER_NAUTICAL_MILE * over_ground * time

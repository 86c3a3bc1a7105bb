"""Finding the centres whose position is a slip, which would stretch the map far out of shape."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# A centre is far from a group if it lies this many times further out than the middle one of them,
_TIMES_FURTHER = 5
# and also beyond these degrees of arc, from its zone or from the whole survey.
_FROM_ZONE, _FROM_SURVEY = 3, 15
_FEWEST_TO_JUDGE = 3


def astray(centres: pd.DataFrame) -> pd.Series:
    """Whether each lies far from its zone, or far from all the rest unless its two values swap.

    So a whole zone of distant islands stays on the map.
    """
    points = _on_globe(centres["latitude"], centres["longitude"])
    swapped = _on_globe(centres["longitude"], centres["latitude"])
    is_astray = _is_far(points, points, _FROM_SURVEY) & ~_is_far(swapped, points, _FROM_SURVEY)
    zones = centres["zone_id"].to_numpy()
    for zone_id in np.unique(zones):
        own = (zones == zone_id) & ~is_astray
        is_astray[own] = _is_far(points[own], points[own], _FROM_ZONE)
    return pd.Series(is_astray, centres.index)


def _on_globe(latitudes: pd.Series, longitudes: pd.Series) -> NDArray[np.float64]:
    north, east = (np.radians(each.to_numpy(float)) for each in (latitudes, longitudes))
    return np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )


def _is_far(points: NDArray, group: NDArray, least_degrees: float) -> NDArray[np.bool_]:
    if len(group) < _FEWEST_TO_JUDGE:
        return np.zeros(len(points), bool)
    middle = np.median(group, axis=0)
    middle /= np.linalg.norm(middle)

    def degrees_out(these: NDArray) -> NDArray:
        return np.degrees(np.arccos(np.clip(these @ middle, -1, 1)))

    reach = max(least_degrees, _TIMES_FURTHER * float(np.median(degrees_out(group))))
    return degrees_out(points) > reach

"""Peak finding. SciPy's own would add a second to each command, as it imports scipy.stats."""

from __future__ import annotations

from assessment._core.arrays import Floats


def prominent_peaks(values: Floats, rise: float) -> list[int]:
    """The positions of the peaks that stand at least `rise` above a trough on each side."""
    peaks: list[int] = []
    trough = values[0]
    peak = None
    for position, value in enumerate(values):
        if peak is None:
            trough = min(trough, value)
            peak = position if value >= trough + rise else None
        elif value > values[peak]:
            peak = position
        elif value <= values[peak] - rise:
            peaks.append(peak)
            trough = value
            peak = None
    return peaks

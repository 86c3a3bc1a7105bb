"""Smooth patterns that repeat every year."""

from __future__ import annotations

import numpy as np

from assessment._core.arrays import Floats
from assessment.integrated.data.timeline import Timeline


def harmonics(times: Floats, sds: tuple[float, ...], timeline: Timeline) -> Floats:
    """A sine and a cosine column for each SD. Those too quick for the steps to show are zero."""
    waves = [
        sd * (2 * cycles <= timeline.per_year) * wave(2 * np.pi * cycles * times)
        for cycles, sd in enumerate(sds, start=1)
        for wave in (np.sin, np.cos)
    ]
    return np.column_stack(waves).round(12)

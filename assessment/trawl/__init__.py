"""Trawl surveys.

The 2016 training manual of CMFRI and BOBP-IGO has misprints. These are the correct forms:

- Swept area: 2.5 knots is 4.63 km/h.
- Haul distance: the cosine is of half the sum of the latitudes.
"""

from assessment.trawl.distance import distance_from_positions, distance_from_speed
from assessment.trawl.swept_area import SweptArea, swept_area

__all__ = ["SweptArea", "distance_from_positions", "distance_from_speed", "swept_area"]

"""Virtual population analysis: the stock that must have been in the sea to give the catches.

The 2016 training manual of CMFRI and BOBP-IGO misprints Baranov's equation. The share of deaths
that is caught is F/(F + M).
"""

from assessment.cohort._age_result import AgeVpa
from assessment.cohort.age_vpa import age_vpa
from assessment.cohort.catch_forecast import CatchForecast, catch_forecast
from assessment.cohort.cohort_vpa import CohortVpa, cohort_vpa
from assessment.cohort.forward_vpa import forward_vpa
from assessment.cohort.length_vpa import LengthVpa, length_vpa
from assessment.cohort.msvpa import MultiSpeciesVpa, msvpa
from assessment.cohort.retrospective import Retrospective, retrospective
from assessment.cohort.sliced_vpa import SlicedVpa, sliced_vpa
from assessment.cohort.tuned_vpa import TunedVpa, tuned_vpa
from assessment.cohort.virtual_population import VirtualPopulation, virtual_population
from assessment.cohort.vpa_sensitivity import VpaSensitivity, vpa_sensitivity

__all__ = [
    "AgeVpa",
    "CatchForecast",
    "CohortVpa",
    "LengthVpa",
    "MultiSpeciesVpa",
    "Retrospective",
    "SlicedVpa",
    "TunedVpa",
    "VirtualPopulation",
    "VpaSensitivity",
    "age_vpa",
    "catch_forecast",
    "cohort_vpa",
    "forward_vpa",
    "length_vpa",
    "msvpa",
    "retrospective",
    "sliced_vpa",
    "tuned_vpa",
    "virtual_population",
    "vpa_sensitivity",
]

"""The integrated model: a stock through time, from lengths, landings, trips and indices.

`fit` is the way in. `data` lays the records out; `dynamics` and `observations` are the equations,
which `model` joins; `inference` finds the posterior and says how far to trust it; `projection`
looks ahead. docs/integrated.md has the equations on one page.
"""

from assessment.integrated.fit import integrated_fit
from assessment.integrated.projection.measures import Measure
from assessment.integrated.projection.outlook import Projection, project
from assessment.integrated.result import FitCheck, IntegratedFit

__all__ = ["FitCheck", "IntegratedFit", "Measure", "Projection", "integrated_fit", "project"]

"""The integrated model: a stock through time, from lengths, landings, trips and indices.

`fit` is the way in. `data` and `layout` turn the records into `arrays`; `population`, `selection`
and `likelihood` are the equations; `search` finds the mode; `posterior` and `checks` say how far
to trust it; `projection` looks ahead. docs/integrated.md has the equations on one page.
"""

from assessment.integrated.fit import integrated_fit
from assessment.integrated.projection.outlook import Measure, Projection, project
from assessment.integrated.result import FitCheck, IntegratedFit

__all__ = ["FitCheck", "IntegratedFit", "Measure", "Projection", "integrated_fit", "project"]

"""Each kind of data, with its arrays, priors, likelihood and residuals."""

from assessment.integrated.observations.index import Index
from assessment.integrated.observations.landings import Landings
from assessment.integrated.observations.lengths import Lengths
from assessment.integrated.observations.shortfall import Shortfall
from assessment.integrated.observations.start import Start

KINDS = (Lengths, Landings, Shortfall, Start, Index)

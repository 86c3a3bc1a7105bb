"""What other fishing would yield: per-recruit models, Thompson and Bell, and changes of mesh.

The 2016 training manual of CMFRI and BOBP-IGO misprints Thompson and Bell's model.
Survival is (1/H - xF/Z)/(H - xF/Z), and biomass is Σw(N1 - N2)/Z.

FAO's Models for fish stock assessment (1978) has misprints too. These are the correct forms:

- Chapter 3, yield: the growth terms have tc - t0.
- Chapter 6, Allen's rule: raise the age at first capture if E times the mean weight exceeds the
  weight at first capture.
"""

from assessment.prediction._per_recruit import YieldPerRecruit
from assessment.prediction.allen_rule import AllenRule, allen_rule
from assessment.prediction.beverton_holt_yield import beverton_holt_yield
from assessment.prediction.cadima_mesh_change import MeshChange, cadima_mesh_change
from assessment.prediction.jones_yield import jones_yield
from assessment.prediction.relative_yield import relative_yield
from assessment.prediction.ricker_yield import ricker_yield
from assessment.prediction.stock import Stock
from assessment.prediction.thompson_bell import ThompsonBell, thompson_bell
from assessment.prediction.transition import Transition, transition
from assessment.prediction.yield_isopleths import Isopleths, yield_isopleths

__all__ = [
    "AllenRule",
    "Isopleths",
    "MeshChange",
    "Stock",
    "ThompsonBell",
    "Transition",
    "YieldPerRecruit",
    "allen_rule",
    "beverton_holt_yield",
    "cadima_mesh_change",
    "jones_yield",
    "relative_yield",
    "ricker_yield",
    "thompson_bell",
    "transition",
    "yield_isopleths",
]

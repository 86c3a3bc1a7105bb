"""Weight, condition and maturity, from single fish.

The 2016 training manual of CMFRI and BOBP-IGO misprints the rule for isometry, which is b = 3.
"""

from assessment.biology.compare_sexes import SexComparison, compare_sexes
from assessment.biology.condition import Condition, condition
from assessment.biology.length_weight import LengthWeight, length_weight
from assessment.biology.maturity_ogive import MaturityOgive, maturity_ogive

__all__ = [
    "Condition",
    "LengthWeight",
    "MaturityOgive",
    "SexComparison",
    "compare_sexes",
    "condition",
    "length_weight",
    "maturity_ogive",
]

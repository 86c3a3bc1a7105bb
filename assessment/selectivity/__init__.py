"""Gear selection, and the seasons of recruitment.

The 2016 training manual of CMFRI and BOBP-IGO misprints its gillnet example. The intercept is
-6.1145, and the SD is 9.73.
"""

from assessment._core.lengths.ogive import Ogive
from assessment.selectivity._trawl import TrawlSelection
from assessment.selectivity.alternate_haul import AlternateHaul, alternate_haul
from assessment.selectivity.catch_curve_ogive import catch_curve_ogive
from assessment.selectivity.covered_codend import covered_codend
from assessment.selectivity.holt_gillnet import GillnetSelection, holt_gillnet
from assessment.selectivity.recruitment_pattern import RecruitmentPattern, recruitment_pattern
from assessment.selectivity.resultant_ogive import ResultantOgive, resultant_ogive
from assessment.selectivity.vpa_ogive import vpa_ogive

__all__ = [
    "AlternateHaul",
    "GillnetSelection",
    "Ogive",
    "RecruitmentPattern",
    "ResultantOgive",
    "TrawlSelection",
    "alternate_haul",
    "catch_curve_ogive",
    "covered_codend",
    "holt_gillnet",
    "recruitment_pattern",
    "resultant_ogive",
    "vpa_ogive",
]

"""The textbook sampling designs. The landings survey's own is in `assessment.survey`.

The 2016 training manual of CMFRI and BOBP-IGO misprints the stratified variance. Each stratum's
term is also divided by its sample size.
"""

from assessment._core.stats.sample_estimate import SampleEstimate
from assessment.sampling.allocate import Allocation, allocate
from assessment.sampling.cluster_sample import cluster_sample
from assessment.sampling.frame_survey import FrameSurvey, frame_survey
from assessment.sampling.simple_random import simple_random
from assessment.sampling.stratified import stratified
from assessment.sampling.systematic import systematic
from assessment.sampling.two_stage import two_stage

__all__ = [
    "Allocation",
    "FrameSurvey",
    "SampleEstimate",
    "allocate",
    "cluster_sample",
    "frame_survey",
    "simple_random",
    "stratified",
    "systematic",
    "two_stage",
]

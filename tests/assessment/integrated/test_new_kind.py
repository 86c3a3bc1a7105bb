"""A kind of data is added as docs/developer.md says."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

from assessment.integrated import integrated_fit, model, notes, observations
from assessment.integrated.observations.kind import Kind
from tests.assessment.integrated import example
from tests.assessment.simulated_fishery import by_year


class LogsOfK(NamedTuple):
    observed: np.ndarray

    def predict(self, theta, stock):
        return theta["log_k"] + 0 * self.observed

    def negative_log_likelihood(self, theta, predicted):
        return ((self.observed - predicted) / 0.01) ** 2 / 2


@dataclass(frozen=True, eq=False)
class Tags(Kind):
    """Precise measurements of K."""

    name = "tags"

    @property
    def arrays(self):
        return LogsOfK(np.log(self.given["k"].to_numpy()))

    @property
    def last_steps(self):
        return np.zeros(len(self.given), dtype=int)

    def residuals(self, theta, predicted):
        return {self.name: self.given.assign(fitted=np.exp(predicted))}


@pytest.mark.long
def test_a_new_kind_of_data_steers_the_fit_and_shows_its_residuals(monkeypatch):
    monkeypatch.setattr(observations, "_OTHERS", (Tags,))
    for module in (model, notes):
        monkeypatch.setattr(module, "KINDS", (*observations.KINDS, Tags))
    survey = by_year(example.survey())
    tags = pd.DataFrame({"k": [0.6]})  # The simulated K is 0.8.
    fit = integrated_fit(
        survey.lengths, survey.landings, maturity_length=22, other_data={"tags": tags}
    )
    assert fit.k == pytest.approx(0.6, rel=0.02)
    assert fit.to_dict()["other_fits"]["tags"] == [pytest.approx({"k": 0.6, "fitted": 0.6}, 0.02)]

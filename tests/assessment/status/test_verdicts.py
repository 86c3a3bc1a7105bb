import numpy as np
import pandas as pd
import pytest

from assessment.status import Estimate, Settings
from assessment.status._equilibrium.year_status import rated, with_status


def test_a_rested_stock_that_is_small_is_overfished_and_lightly_fished():
    estimates = {"spr": Estimate(0.95), "depletion": Estimate(0.02)}
    year = rated(2020, estimates, np.full(4, 0.95), Settings(), np.array([0.01, 0.02, 0.03, 0.25]))
    assert (year.status, year.fishing) == ("overfished", "light")
    assert year.probabilities == {"healthy": 0, "fully fished": 0.25, "overfished": 0.75}
    assert year.to_dict()["fishing_probabilities"] == {"light": 1, "full": 0, "overfishing": 0}


@pytest.mark.parametrize("bootstrap", [0, 200])
def test_a_wide_interval_does_not_move_the_class_from_that_of_the_median(bootstrap):
    draws = np.linspace(0.02, 0.7, 101)
    year = rated(2020, {"spr": Estimate(0.36)}, draws, Settings(bootstrap=bootstrap))
    assert (year.status, year.fishing) == ("fully fished", "full")
    assert not bootstrap or year.probabilities["healthy"] > year.probabilities["fully fished"]


def test_a_trial_takes_its_status_from_depletion_where_there_is_one():
    trials = pd.DataFrame({"spr": [0.1, 0.5], "depletion": [0.45, 0.1]})
    assert with_status(trials, Settings())["status"].tolist() == ["healthy", "overfished"]
    assert with_status(trials[["spr"]], Settings())["status"].tolist() == ["overfished", "healthy"]

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy
from pytest import approx

from assessment.growth import generalised_von_bertalanffy, von_bertalanffy

FILES = Path(__file__).parents[2] / "data" / "lengths"
AGES = np.linspace(0.5, 12, 24)


@pytest.mark.parametrize("name", ["growth-increments", "gulland-holt"])
def test_tagged_fish_give_their_growth(method, name):
    found = method(f"{name} {FILES}/growth-increments.csv")
    assert (found["linf"], found["k"], found["t0"]) == (
        approx(50, rel=0.1),
        approx(0.3, rel=0.2),
        None,
    )


def test_fabens_fit_is_scipys_in_years_or_days(method):
    table = pd.read_csv(FILES / "growth-increments.csv")

    def fabens(x, linf, k):
        return x[0] + (linf - x[0]) * (1 - np.exp(-k * x[1]))

    best, covariance = scipy.optimize.curve_fit(
        fabens, [table.L1, table.delta_t], table.L2, [45, 0.4]
    )
    in_days = table.assign(days=table.pop("delta_t") * 365.25)
    found = method("growth-increments {table}", table=in_days)
    assert [found[key] for key in ("linf", "k", "linf_se", "k_se")] == approx(
        [*best, *np.sqrt(np.diag(covariance))], rel=1e-3
    )


@pytest.mark.parametrize("name", ["von-bertalanffy", "gompertz", "gulland-holt"])
def test_no_asymptote_is_said(method, name):
    found = method(f"{name} {FILES}/growth-no-asymptote.csv")
    assert "never slows" in found.get("notes", "") or "error" in found
    assert name != "von-bertalanffy" or "error" not in found


def test_a_surface_factor_of_one_is_the_plain_curve(worked):
    table = pd.read_csv(worked / "length-at-age.csv")
    plain, general = von_bertalanffy(table), generalised_von_bertalanffy(table, d=1)
    for name in ("linf", "k", "t0", "linf_se", "aic"):
        assert getattr(general, name) == approx(getattr(plain, name), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("d", [0.4, 0.8, 1.5])
def test_a_known_surface_factor_is_recovered(d):
    found = generalised_von_bertalanffy(AGES, 80 * (1 - np.exp(-0.5 * d * (AGES + 0.3))) ** (1 / d))
    assert (found.linf, found.k, found.t0, found.d) == approx((80, 0.5, -0.3, d), rel=1e-3)

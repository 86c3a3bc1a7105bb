import jax
import numpy as np
import pytest
from scipy import stats

from assessment.fitting.engine import compiled
from assessment.fitting.mcmc import Posterior, Sampler, diagnostics
from assessment.fitting.mixture import Mixture
from assessment.fitting.small_model import SmallModel

DRAWS, CHAINS = 200, 96


def poisson(theta, count):
    """With a flat prior on the log of the rate, the rate's posterior is a gamma."""
    return jax.numpy.exp(theta[0]) - count * theta[0]


def test_the_draws_follow_a_skewed_posterior_that_is_known_exactly():
    likelihood = compiled(jax.value_and_grad(poisson))
    model = SmallModel(likelihood, (np.float64(3),), np.array([0.0, 7.0]), np.array([100.0, 0]))
    posterior = Sampler(poisson).sample(
        model.mode([np.zeros(2)], ""),
        lambda rows: {"rate": np.exp(rows[:, 0]), "fixed": rows[:, 1]},
        lambda draws: list(draws.values()),
        np.random.default_rng(1),
    )
    shares = [0.025, 0.5, 0.975]
    found = np.quantile(posterior.draws["rate"], shares)
    # The sampler stops at a Monte Carlo error of 4 %, and this is 2.5 times that.
    assert found == pytest.approx(stats.gamma(3).ppf(shares), rel=0.1)
    assert (posterior.draws["fixed"] == 7).all()
    assert posterior.has_converged and not list(posterior.warnings())


def test_independent_draws_have_the_error_that_theory_gives():
    r_hat, ess, error = diagnostics(np.random.default_rng(0).normal(size=(1, DRAWS * CHAINS)))
    expected = np.sqrt(0.025 * 0.975 / (DRAWS * CHAINS)) / stats.norm.pdf(1.96)
    assert r_hat < 1.005
    assert ess == pytest.approx(100 * CHAINS, rel=0.15)  # It is that of 100 draws from each chain.
    assert error == pytest.approx(expected, rel=0.35)


def test_chains_that_stay_apart_give_a_warning():
    rng = np.random.default_rng(0)
    apart = rng.normal(size=(DRAWS, CHAINS)) + rng.normal(size=CHAINS)
    [warning] = Posterior({}, *diagnostics(apart.reshape(1, -1))).warnings()
    assert "did not fully converge" in warning


def test_the_proposal_draws_from_the_density_that_it_states():
    rng = np.random.default_rng(0)
    proposal = Mixture.fitted(rng.gamma(2, size=(2000, 2)) - 2, rng)
    points = proposal.draws((100_000,), rng)
    stated = compiled(lambda rows, mixture: jax.vmap(mixture.log_density)(rows))(points, proposal)
    # Weighted by another density over the stated one, the draws have that density's moments.
    weights = np.exp(stats.norm(0, 0.7).logpdf(points).sum(axis=1) - stated)
    assert np.average(points, 0, weights) == pytest.approx([0, 0], abs=0.02)
    assert np.average(points**2, 0, weights) == pytest.approx([0.49, 0.49], abs=0.02)

"""The Schaefer stocks that could have given a series of catches, found by Monte Carlo."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from assessment._core.arguments.checks import Mask
from assessment._core.arrays import Floats
from assessment.production.yield_curve import surplus

Span = tuple[float, float]

FAILING_BELOW = 0.25  # Below this share of K, recruits and so production fall in proportion.
_CRASHED = 0.01
_PROCESS_SD = _CATCH_SD = 0.1
_FEWEST_VIABLE = 30
_BINS_OF_R = 50


class Stocks(NamedTuple):
    """`depletion` has a row for each stock, and a column for the start of each year."""

    r: Floats
    capacity: Floats
    depletion: Floats

    def take(self, rows: Mask) -> Stocks:
        return Stocks(*(each[rows] for each in self))

    def within(self, at: int, span: Span) -> Stocks:
        low, high = span
        return self.take((self.depletion[:, at] >= low) & (self.depletion[:, at] <= high))

    @property
    def are_enough(self) -> bool:
        return len(self.r) >= _FEWEST_VIABLE


def capacity_span(catch: Floats, r: Span, end_depletion: Span) -> Span:
    """A stock that is still large must be large beside its highest catch."""
    low, high = (1, 4) if np.mean(end_depletion) <= 0.5 else (2, 12)
    return low * catch.max() / r[1], high * catch.max() / r[0]


def survivors(
    catch: Floats, r: Span, capacity: Span, start: Span, draws: int, rng: np.random.Generator
) -> Stocks:
    """Those of `draws` stocks, drawn from the priors, that the catches don't wipe out."""
    rates, sizes = (
        np.exp(rng.uniform(np.log(span[0]), np.log(span[1]), draws)) for span in (r, capacity)
    )
    path = np.empty((draws, len(catch)))
    share = rng.uniform(*start, draws)
    alive = np.arange(draws)
    for year, caught in enumerate(catch):
        path[alive, year] = share
        produced = surplus(share, rates[alive], 1, 2) * np.minimum(share / FAILING_BELOW, 1)
        luck, misreporting = (rng.lognormal(0, sd, len(alive)) for sd in (_PROCESS_SD, _CATCH_SD))
        share = share + produced * luck - caught * misreporting / sizes[alive]
        alive = alive[share > _CRASHED]
        share = share[share > _CRASHED]
    return Stocks(rates[alive], sizes[alive], path[alive])


def likeliest(viable: Stocks, prior: Span) -> tuple[Stocks, Floats]:
    """The faster half of the viable stocks, and r with its 95 % limits.

    Many more sizes of a slow stock than of a fast one fit any catches, so their sheer number would
    make r too low. Each value of r that is viable at all counts once.
    """
    edges = np.linspace(np.log(prior[0]), np.log(prior[1]), _BINS_OF_R + 1)
    is_viable = np.histogram(np.log(viable.r), edges)[0] > 0
    logs = ((edges[:-1] + edges[1:]) / 2)[is_viable]
    faster = viable.take(np.log(viable.r) >= min(np.median(logs), np.log(np.sort(viable.r)[-10])))
    return faster, np.exp(np.quantile(logs, [0.75, 0.5125, 0.9875]))

"""A mixture of normal components, fitted by maximum likelihood."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from assessment._core.arguments import checks as check
from assessment._core.arrays import Floats
from assessment._core.lengths.classes import Lengths, as_lengths, sample_warnings
from assessment._core.stats.counts import count_covariance, deviance_residuals
from assessment.errors import AssessmentError, ConvergenceError, InputError, UnsuitableDataError
from assessment.lengths import LengthFrequency
from assessment.modes._components import Modes, class_shares, measured_counts, modes_result
from assessment.modes.graphical import bhattacharya, parabola, probit

_STARTS = {"bhattacharya": bhattacharya, "parabola": parabola, "probit": probit}
_MOST_COMPONENTS = 10


def normal_mixture(
    lengths: Lengths,
    *,
    components: int | None = None,
    means: Sequence[float] | None = None,
    start: Literal["bhattacharya", "parabola", "probit"] = "bhattacharya",
    fish_measured: float | None = None,
) -> Modes:
    """The means and SDs in cm, and the shares, of normal components fitted to the class counts.

    By default, it adds components for as long as that lowers the BIC. Assumes normal age groups: a
    skewed one may be split in two. Reference: Hasselblad 1966 (NORMSEP); Macdonald and Pitcher
    1979.

    Args:
        lengths: Numbers by length class in cm, of one date. Several samples are pooled.
        components: How many components to fit.
        means: First guesses of the means in cm, which also fix how many there are.
        start: The plot whose components are tried as a first guess.
        fish_measured: The fish measured, if the counts are raised.
    """
    data = as_lengths(lengths)
    check.one_of("start", start, _STARTS)
    counts, warnings = measured_counts(data, fish_measured)
    mixture = _Mixture(data, counts)
    guesses = None if means is None else np.sort(check.positive_numbers("means", means))
    if guesses is not None and components not in (None, len(guesses)):
        raise InputError("Give one of `means` for each of the `components`.")
    wanted = components if guesses is None else len(guesses)
    most = min(_MOST_COMPONENTS, int(np.count_nonzero(counts)) // 3)
    if wanted is not None and not 1 <= wanted <= most:
        raise UnsuitableDataError(f"These classes allow from 1 to {most} `components`.")

    if guesses is not None:
        best = mixture.fit([mixture.guess_from(guesses)])
    else:
        try:
            plot = _STARTS[start](data, fish_measured=counts.sum())
            plotted = [np.array([plot.means, plot.sds, np.array(plot.shares) * counts.sum()])]
        except AssessmentError:
            plotted = []
        best = mixture.search(plotted, wanted, most)
    if not best.converged:
        raise ConvergenceError("The mixture did not converge. Give fewer `components`, or `means`.")

    found, sds, numbers = best.parameters
    columns = {"mean": found, "sd": sds, "share": numbers / numbers.sum()}
    covariance = None if mixture.is_on_bound(best.parameters) else mixture.covariance(best)
    if covariance is None:
        warnings.append(
            "A component is empty, narrower than a class or centred beyond the lengths, so there "
            "are no standard errors. Give fewer `components`, or use narrower classes."
        )
    else:
        errors = np.sqrt(np.diag(covariance)).reshape(3, -1)
        columns |= {"mean_se": errors[0], "sd_se": errors[1]}
    return modes_result("maximum likelihood", data, columns, warnings + sample_warnings(data))


@dataclass(frozen=True, eq=False)
class _Fit:
    parameters: Floats  # Rows of means, SDs and numbers.
    bic: float
    converged: bool


class _Mixture:
    def __init__(self, data: LengthFrequency, counts: Floats) -> None:
        self.midpoints = data.midpoints
        self.class_counts = counts
        # No fish fell outside the classes, which is data too, unless the last class is open.
        self.edges = np.concatenate(
            [[-np.inf], data.edges[: -1 if data.plus_group else None], [np.inf]]
        )
        self.counts = np.pad(counts, (1, 0 if data.plus_group else 1))
        self.width = float(np.diff(data.edges).min())
        self.lowest = np.array([data.edges[0], self.width / 4, 1e-3])
        self.highest = np.array([data.edges[-1], np.ptp(data.edges), 2 * counts.sum()])

    def expected(self, flat: Floats) -> Floats:
        means, sds, numbers = flat.reshape(3, -1)
        return np.maximum(class_shares(self.edges, means, sds) @ numbers, 1e-12)

    def residuals(self, flat: Floats) -> Floats:
        return deviance_residuals(self.counts, self.expected(flat))

    def guess_from(self, means: Floats) -> Floats:
        sd = np.ptp(self.midpoints[self.class_counts > 0]) / (4 * len(means))
        fish = self.counts.sum() / len(means)
        return np.array([means, np.full(len(means), sd), np.full(len(means), fish)])

    def search(self, plotted: list[Floats], wanted: int | None, most: int) -> _Fit:
        """Grow the mixture a component at a time, by splitting each in turn."""
        mean = np.average(self.midpoints, weights=self.class_counts)
        fits = [self.fit([self.guess_from(np.array([mean]))])]
        for size in range(2, (wanted or most) + 1):
            guesses = [_split(fits[-1].parameters, i) for i in range(size - 1)]
            fits.append(self.fit(guesses + [each for each in plotted if each.shape[1] == size]))
            is_past_plot = all(size >= each.shape[1] for each in plotted)
            if wanted is None and is_past_plot and fits[-1].bic > fits[-2].bic:
                break
        return fits[-1] if wanted else min(fits, key=lambda fit: (not fit.converged, fit.bic))

    def fit(self, guesses: list[Floats]) -> _Fit:
        """A few cheap EM steps pick the best guess, which is then fitted in full."""
        improved = [self._em(guess).ravel() for guess in guesses]
        first = min(improved, key=lambda flat: float((self.residuals(flat) ** 2).sum()))
        low, high = (np.repeat(limit, len(first) // 3) for limit in (self.lowest, self.highest))
        scale = np.repeat([self.width, self.width, self.counts.sum() / 20], len(first) // 3)
        fit = scipy.optimize.least_squares(
            self.residuals, first.clip(low, high), bounds=(low, high), x_scale=scale, ftol=1e-7
        )
        bic = 2 * fit.cost + len(first) * math.log(max(self.counts.sum(), 2))
        return _Fit(fit.x.reshape(3, -1), bic, bool(fit.success))

    def is_on_bound(self, parameters: Floats) -> bool:
        margin = 1e-3 * self.width
        low = self.lowest[:, None] + margin
        high = self.highest[:, None] - margin
        return bool(((parameters < low) | (parameters > high)).any())

    def covariance(self, fit: _Fit) -> Floats | None:
        df = max(int(np.count_nonzero(self.counts)) - fit.parameters.size, 1)
        return count_covariance(self.expected, fit.parameters.ravel(), self.counts, df)

    def _em(self, guess: Floats) -> Floats:
        means, sds, numbers = guess
        lengths = self.midpoints[:, None]
        for _ in range(40):
            density = numbers / sds * np.exp(-(((lengths - means) / sds) ** 2) / 2) + 1e-300
            own = self.class_counts[:, None] * (density / density.sum(axis=1, keepdims=True))
            numbers = own.sum(axis=0) + 1e-12
            means = self.midpoints @ own / numbers
            variances = ((lengths - means) ** 2 * own).sum(axis=0) / numbers
            sds = np.maximum(np.sqrt(variances), self.width / 2)
        return np.array([means, sds, numbers])


def _split(parameters: Floats, i: int) -> Floats:
    mean, sd, number = parameters[:, i]
    halves = [[mean - 0.7 * sd, mean + 0.7 * sd], [0.7 * sd] * 2, [number / 2] * 2]
    return np.hstack([np.delete(parameters, i, axis=1), halves])

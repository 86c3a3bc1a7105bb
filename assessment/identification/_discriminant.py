"""Fisher's linear discriminant analysis, with every group equally likely beforehand."""

from __future__ import annotations

import numpy as np
import scipy
from numpy.typing import NDArray

from assessment._core.arrays import Floats

# Each fish's group, numbered from 0.
Groups = NDArray[np.intp]


def canonical_scores(values: Floats, group: Groups) -> Floats:
    """Each fish on the discriminant axes, best axis first, in units of the SD within groups."""
    means, within = _means_and_covariance(values, group)
    centre = means.mean(axis=0)
    between = (means - centre).T @ (means - centre)
    axes = scipy.linalg.eigh(between, within)[1][:, ::-1][:, : len(means) - 1]
    # An axis has no direction of its own, so the first group is put on its negative side.
    axes = axes * np.where((means[0] - centre) @ axes > 0, -1, 1)
    return np.asarray((values - centre) @ axes)


def cross_validated(values: Floats, group: Groups, folds: int, seed: int) -> Groups:
    """The group that each fish is assigned to by a fit to the other folds."""
    fold = _stratified_folds(group, folds, seed)
    assigned = np.empty_like(group)
    for number in range(folds):
        is_left_out = fold == number
        means, within = _means_and_covariance(values[~is_left_out], group[~is_left_out])
        apart = values[is_left_out, None] - means
        distances = (apart @ np.linalg.pinv(within, hermitian=True) * apart).sum(axis=-1)
        assigned[is_left_out] = distances.argmin(axis=1)
    return assigned


def _means_and_covariance(values: Floats, group: Groups) -> tuple[Floats, Floats]:
    means = np.array([values[group == each].mean(axis=0) for each in range(group.max() + 1)])
    residuals = values - means[group]
    return means, residuals.T @ residuals / (len(values) - len(means))


def _stratified_folds(group: Groups, folds: int, seed: int) -> Groups:
    """The fish are dealt out in turn, group after group, and shuffled within their group."""
    # This generator's stream never changes, so a seed gives the same folds in every release.
    rng = np.random.RandomState(seed)
    in_order = np.argsort(group, kind="stable")
    dealt = np.arange(len(group)) % folds
    fold = np.empty_like(group)
    for each in range(group.max() + 1):
        is_own = group[in_order] == each
        fold[in_order[is_own]] = rng.permutation(np.sort(dealt[is_own]))
    return fold

"""Weir and Cockerham's F statistics."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment._core.arguments import checks as check
from assessment._core.arguments.checks import Mask
from assessment._core.arguments.columns import LENGTHS, without_particulars
from assessment._core.arrays import Floats
from assessment.errors import InputError, UnsuitableDataError
from assessment.identification._genotypes import NotGenotypes, allele_copies
from assessment.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_FEWEST_LOCI_TO_RESAMPLE = 5
_FEW_FISH = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class FStatistics(Result):
    """Over all loci. The table has each pair of populations, with Holm's correction of its p.

    Attributes:
        fst: The share of genetic variance that lies between populations (θ). Near 0 it can be
            negative. Its interval resamples the loci, if there are five.
        fis: The shortage of heterozygotes within populations (f).
        fit: Their shortage over all (F).
        p: The chance of so high an `fst` if fish were dealt to populations at random.
    """

    title: ClassVar[str] = "F statistics"

    fst: float
    fst_low: float | None
    fst_high: float | None
    fis: float | None
    fit: float
    p: float
    populations: int
    loci_used: tuple[str, ...]
    fish: int
    loci: pd.DataFrame = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        pairs = self.table.nlargest(30, "fst")[::-1]
        colours = np.where(pairs["p_adjusted"] < 0.05, "C0", "0.75")
        axes.barh(
            pairs["population_1"] + " and " + pairs["population_2"], pairs["fst"], color=colours
        )
        axes.set(xlabel="Fst (blue: more than chance)")


class _Fish(NamedTuple):
    """A row for each fish, and a column for each allele of each locus."""

    copies: Floats
    typed: Floats
    heterozygous: Floats

    def take(self, rows: Mask) -> _Fish:
        return _Fish(*(each[rows] for each in self))

    def components(self, membership: Floats) -> Floats:
        """Each allele's variance between populations, between fish and within fish."""
        copies, n, heterozygous = (membership @ each for each in self)
        total = n.sum(axis=-2)
        r = (n > 0).sum(axis=-2)
        with np.errstate(divide="ignore", invalid="ignore"):
            n_mean = total / r
            n_c = (total - (n**2).sum(axis=-2) / total) / (r - 1)
            p = copies.sum(axis=-2) / (2 * total)
            h = heterozygous.sum(axis=-2) / total
            squares = (copies**2 / np.maximum(4 * n, 1)).sum(axis=-2) - total * p**2
            s2 = squares / ((r - 1) * n_mean)
            within = p * (1 - p) - s2 * (r - 1) / r
            a = n_mean / n_c * (s2 - (within - h / 4) / (n_mean - 1))
            b = n_mean / (n_mean - 1) * (within - h * (2 * n_mean - 1) / (4 * n_mean))
        return np.where((r > 1) & (total > r), np.array([a, b, h / 2]), 0)


def fst(
    genotypes: pd.DataFrame, *, ignore: Sequence[str] = (), permutations: int = 999, seed: int = 1
) -> FStatistics:
    """Estimate how much populations differ genetically, over all and by pair.

    It assumes diploid fish and neutral, unlinked loci. A clear difference shows separate stocks.
    No difference does not show one stock: a few migrants a generation erase it.

    Args:
        genotypes: A row for each fish, with its `population` and a column for each locus, written
            like 2/7 or in Genepop's digits. Empty or 0 means not typed.
        ignore: Columns that are no loci.
        permutations: How often fish are dealt out anew for each test.
        seed: The seed of those tests and of the interval.

    Reference: Weir and Cockerham 1984.
    """
    from statsmodels.stats.multitest import multipletests

    if missing := {"population", *ignore} - set(genotypes):
        raise InputError(f"The table has no column {', '.join(sorted(missing))}.")
    check.between("permutations", permutations, 19, 100_000)
    labels = check.labels("population", genotypes["population"], genotypes.index.to_numpy())
    group, names = pd.factorize(labels)
    if "" in names or len(names) < 2 or np.bincount(group).min() < 2:
        raise UnsuitableDataError("Give every fish a population: two or more, of two fish or more.")
    loci, warnings = _loci(genotypes.drop(columns=["population", *ignore]))
    copies = np.hstack(list(loci.values()))
    typed = np.hstack(
        [np.broadcast_to(x.any(axis=1, keepdims=True), x.shape) for x in loci.values()]
    )
    fish = _Fish(copies, typed.astype(float), (copies == 1).astype(float))
    rng = np.random.default_rng(seed)

    locus_of = np.repeat(np.eye(len(loci)), [each.shape[1] for each in loci.values()], axis=0)
    by_locus = fish.components(_membership(group)) @ locus_of
    a, b, c = by_locus.sum(axis=1)
    if a + b + c <= 0:
        raise UnsuitableDataError("No locus varies among fish of two or more populations.")
    low = high = None
    if len(loci) >= _FEWEST_LOCI_TO_RESAMPLE:
        resampled = _theta(by_locus[:, rng.integers(len(loci), size=(2000, len(loci)))])
        low, high = np.nanquantile(resampled, [0.025, 0.975])
    p = _tested(fish, group, permutations, rng)[1]
    pairs = []
    for one, other in itertools.combinations(range(len(names)), 2):
        rows = np.isin(group, (one, other))
        tested = _tested(fish.take(rows), (group[rows] == other) * 1, permutations, rng)
        pairs.append((names[one], names[other], *tested))
    table = pd.DataFrame(pairs, columns=["population_1", "population_2", "fst", "p"])
    if len(table) / (permutations + 1) >= 0.05:
        warnings.append("There are too few `permutations` for any of so many pairs to stand out.")
    if np.bincount(group).min() < _FEW_FISH:
        warnings.append(f"A population has under {_FEW_FISH} fish, so its pairs are imprecise.")
    return FStatistics(
        fst=a / (a + b + c),
        fst_low=low,
        fst_high=high,
        fis=b / (b + c) if b + c > 1e-12 else None,
        fit=(a + b) / (a + b + c),
        p=p,
        populations=len(names),
        loci_used=tuple(loci),
        fish=len(group),
        loci=pd.DataFrame({"locus": list(loci), "fst": _theta(by_locus[..., None])}),
        table=table.assign(p_adjusted=multipletests(table["p"], method="holm")[1]),
        warnings=tuple(warnings),
    )


def _loci(columns: pd.DataFrame) -> tuple[dict[str, Floats], list[str]]:
    columns, warnings = without_particulars(columns, "loci", also=(*LENGTHS, "age", "depth"))
    loci = {}
    for name in columns:
        try:
            loci[str(name)] = allele_copies(columns[name])
        except NotGenotypes as fault:
            warnings.append(f"{name} is left out, as it is no locus. {fault}")
    if not loci:
        raise InputError(" ".join(["No column holds genotypes.", *warnings[-1:]]))
    return loci, warnings


def _membership(group: NDArray[np.intp]) -> Floats:
    """Populations down and fish across, in the last two axes."""
    return (group[..., None, :] == np.arange(group.max() + 1)[:, None]) * 1.0


def _theta(components: Floats) -> Floats:
    sums = components.sum(axis=-1)
    return sums[0] / np.where(sums.sum(axis=0) > 1e-12, sums.sum(axis=0), np.nan)


def _tested(
    fish: _Fish, group: NDArray[np.intp], permutations: int, rng: np.random.Generator
) -> tuple[float, float]:
    """θ and its p."""
    theta = float(_theta(fish.components(_membership(group))))
    as_high = 0
    for batch in np.array_split(np.arange(permutations), math.ceil(permutations / 100)):
        dealt = rng.permuted(np.tile(group, (len(batch), 1)), axis=1)
        by_chance = _theta(fish.components(_membership(dealt)))
        as_high += len(batch) - int(np.sum(by_chance < theta - 1e-12))
    return theta, (1 + as_high) / (1 + permutations)

"""What an integrated fit finds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from assessment._core.check import Check
from assessment.result import Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

    from assessment.integrated.inference.posterior import Posterior


# The name under which this package exports the record of a check.
FitCheck = Check


@dataclass(frozen=True, kw_only=True, eq=False)
class IntegratedFit(Result):
    """A stock through the years. The single figures are those of the last, `year`.

    Attributes:
        spr: The spawning potential ratio of the year's mean F.
        depletion: Spawning biomass over what the same recruits would have made unfished.
        b_over_b0: Spawning biomass over that of the unfished stock. Unlike `depletion`, it also
            falls when few young fish arrive.
        msy_t: The maximum sustainable yield in tonnes, for the last year's mix of gears.
        b_over_bmsy: Spawning biomass over that at MSY.
        f_over_fmsy: F over that at MSY.
        spawning_t: Spawning biomass in tonnes. It is too low by any share of landings unrecorded.
            All tonnes are None if fish were counted and `weight_a` is unknown.
        start: How the history starts, in a sentence.
        checks: Only a failure of "converged" or "fits" makes the fit unusable. After any other, a
            rival fit joins the main one, and the estimates and intervals are those of both.
        rivals: The fits that are mixed with the main one, each named in a few words.
        f: Fishing mortality per year, at the length that is fished hardest.
        m: Natural mortality per year, at the length at maturity.
        m_exponent: M goes with length to minus this power.
        creep: The yearly rise in the log of what a trip catches of the stock. None without trips.
        mohns_rho: The retrospective bias of SPR. None with too few years.
        table: By `year`: `spr`, `depletion`, `spawning_t`, `recruits` (as a multiple of their
            mean), `f`, `b_over_b0`, `b_over_bmsy`, `f_over_fmsy`, `biomass_t` and
            `recruits_number`, each with `_low` and `_high`.
        gear_f: By `year` and `gear`: `f` at the gear's best length, `f_low` and `f_high`.
        selection: By `gear`, `from_year` and `length_cm`: its `family`, and the share `kept`.
        length_fits: By `gear`, `year` and `length_cm`: the `observed` and `fitted` shares.
        mean_length_fits: By `gear` and `year`: `observed`, `fitted` and `residual` (in SDs).
        landings_fits: The same by `gear` and `time`, in kg or in fish, as its `unit` says.
        landings_residuals: The `residual` of each `gear` and `year` that has trips.
        index_fits: As `landings_fits`, by `name` and `time`.
        other_fits: The residuals of each table of `other_data`, by its name.
        retrospective: `spr`, `depletion` and `spawning_t` by `year`, from data to `last_year`.
        sensitivity: `f`, `spr` and `depletion` with "m" or "linf" `held` at a `value`, a `factor`
            of its own, and its `cost`: the rise in the negative log posterior.
        priors: Each prior on growth and M: `name`, `centre`, `log_sd` and `origin`.
    """

    title: ClassVar[str] = "Integrated assessment"

    year: int
    spr: float
    spr_low: float
    spr_high: float
    depletion: float
    depletion_low: float
    depletion_high: float
    spawning_t: float | None
    spawning_t_low: float | None
    spawning_t_high: float | None
    msy_t: float | None
    msy_t_low: float | None
    msy_t_high: float | None
    b_over_b0: float
    b_over_b0_low: float
    b_over_b0_high: float
    b_over_bmsy: float
    b_over_bmsy_low: float
    b_over_bmsy_high: float
    f_over_fmsy: float
    f_over_fmsy_low: float
    f_over_fmsy_high: float
    steepness: float
    steepness_low: float
    steepness_high: float
    f: float
    f_low: float
    f_high: float
    linf: float
    linf_low: float
    linf_high: float
    k: float
    k_low: float
    k_high: float
    m: float
    m_low: float
    m_high: float
    m_exponent: float
    creep: float | None
    mohns_rho: float | None
    step_months: int
    start: str
    rivals: tuple[str, ...]
    checks: tuple[Check, ...]
    gear_f: pd.DataFrame = field(repr=False)
    selection: pd.DataFrame = field(repr=False)
    length_fits: pd.DataFrame = field(repr=False)
    mean_length_fits: pd.DataFrame = field(repr=False)
    landings_fits: pd.DataFrame = field(repr=False)
    landings_residuals: pd.DataFrame = field(repr=False)
    index_fits: pd.DataFrame = field(repr=False)
    other_fits: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)
    retrospective: pd.DataFrame = field(repr=False)
    sensitivity: pd.DataFrame = field(repr=False)
    priors: pd.DataFrame = field(repr=False)
    _posterior: Posterior = field(repr=False)

    def _draw(self, axes: Axes) -> None:
        table = self.table
        for name, label in (("spr", "SPR"), ("depletion", "Spawners, over the unfished stock's")):
            axes.fill_between(table.year, table[f"{name}_low"], table[f"{name}_high"], alpha=0.2)
            axes.plot(table.year, table[name], label=label)
        axes.set(xlabel="Year", ylim=(0, 1))
        axes.locator_params(axis="x", integer=True)
        axes.legend()

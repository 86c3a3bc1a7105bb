from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from assessment.commands._registry import (
    CustomFile,
    Family,
    Field,
    Method,
    Option,
    TableFile,
    resolve,
)

if TYPE_CHECKING:
    from assessment.readers import ReadOptions

_VALUE = Field("value", "The sampled unit's value.", synonyms=("catch", "landings"), to="values")
_STRATUM = Field("stratum", "The stratum's name.", kind="text")
_STRATUM_SIZE = Field("stratum_size", "The units in the whole stratum.", synonyms=("size",))
_CLUSTER = Field("cluster", "The unit's cluster.", kind="text")

_TRIP_FIELDS = (
    Field("date", "The day of the landing. Or the columns year, month and day."),
    Field("stratum", "The minor stratum."),
    Field("site", "The landing site.", required=False),
    Field("boat_type", "The type of boat and gear, or fishing unit."),
    Field("trip", "A name or number for the trip, within its visit."),
    Field("days_fished", "The trip's days of fishing; otherwise one.", required=False),
    Field("species", "Empty for a trip that caught nothing.", required=False),
    Field("weight_kg", "Its catch of that species."),
)
_FRAME_FILES = {
    "boats": ("read_frame_boats", "A file of stratum, boat_type and boats; by month or site too."),
    "activity": (
        "read_frame_activity",
        "A file of date, stratum, boat_type, and days_fished of days_asked (or boats_out of "
        "boats_seen).",
    ),
    "days": ("read_fishable_days", "A file of fishable_days. Otherwise every day is fishable."),
}


def read_trips(path: Path, options: ReadOptions) -> dict[str, Any]:
    return {"landings": resolve("assessment.readers:read_frame_landings")(path, options)}


_design = partial(
    Method,
    gives="Mean and total, with SE",
    matches="Unbiased over every sample of a small population",
)


_ALLOCATIONS = {
    "equal": (r"n_h = \frac{n}{H}", "A sample of $n$ units is shared among $H$ strata."),
    "proportional": (
        r"n_h = n \frac{N_h}{\sum_k N_k}",
        "A sample of $n$ units is shared among strata of $N_h$ units.",
    ),
    "neyman": (
        r"n_h = n \frac{N_h s_h}{\sum_k N_k s_k}",
        "A sample of $n$ units is shared among strata of size $N_h$ and standard deviation $s_h$.",
    ),
}


def _allocation(method: str, summary: str, matches: str) -> Method:
    equation, symbols = _ALLOCATIONS[method]
    sd = Field("sd", "The standard deviation within it.", required=method == "neyman")
    return Method(
        name=f"{method}-allocation",
        summary=summary,
        function="assessment.sampling:allocate",
        file=TableFile([_STRATUM, _STRATUM_SIZE, sd]),
        fixed={"method": method},
        example="example:strata.csv --sample-size 40",
        needs="The strata's sizes" + " and SDs" * sd.required,
        gives="Units to sample in each; expected SE",
        cites=("cochran1977:chapter 5", "neyman1934"),
        equation=(equation,),
        symbols=(
            f"{symbols} Each share $n_h$ is a whole number, at least two where the stratum "
            "has them and never more than it holds."
        ),
        matches=matches,
    )


FAMILY = Family(
    "Sampling",
    10,
    [
        _design(
            name="simple-random-sample",
            summary="Mean and total from a simple random sample",
            function="assessment.sampling:simple_random",
            file=TableFile([_VALUE]),
            example="example:boat-catches.csv --population-size 120",
            needs="Values, the population's size",
            cites=("cochran1977:chapter 2",),
            equation=(
                r"\bar{y} = \frac{1}{n} \sum_i y_i, \quad \hat{Y} = N \bar{y}",
                r"v(\bar{y}) = \left(1 - \frac{n}{N}\right) \frac{s^2}{n}",
            ),
            symbols=(
                "A sample of $n$ of the $N$ units has values $y_i$ with variance $s^2$, and "
                r"$\hat{Y}$ is the total. The variance $v$ drops the factor $1 - n/N$ if units "
                "are drawn with replacement or $N$ is unknown."
            ),
        ),
        _design(
            name="stratified-sample",
            summary="Mean and total from a stratified sample",
            function="assessment.sampling:stratified",
            file=TableFile([_VALUE, _STRATUM, _STRATUM_SIZE]),
            example="example:boats-by-gear.csv",
            needs="Values, strata and their sizes",
            cites=("cochran1977:chapter 5",),
            equation=(
                r"\hat{Y} = \sum_h N_h \bar{y}_h",
                r"v(\hat{Y}) = \sum_h N_h^2 \left(1 - \frac{n_h}{N_h}\right) \frac{s_h^2}{n_h}",
            ),
            symbols=(
                r"Stratum $h$ has $N_h$ units, of which the $n_h$ sampled have mean $\bar{y}_h$ "
                r"and variance $s_h^2$. The total is $\hat{Y}$, and $v$ is its variance."
            ),
        ),
        _design(
            name="systematic-sample",
            summary="Mean and total from every k-th unit",
            function="assessment.sampling:systematic",
            file=TableFile([_VALUE]),
            example="example:boat-catches.csv --interval 10",
            needs="Values in order, the interval",
            cites=("cochran1977:chapter 8",),
            equation=(
                r"\hat{Y} = k \sum_i y_i",
                (
                    r"v(\hat{Y}) = (n k)^2 \left(1 - \frac{1}{k}\right) "
                    r"\frac{\sum (y_{i+1} - y_i)^2}{2 n (n - 1)}"
                ),
            ),
            symbols=(
                "Every $k$-th unit is taken, giving $n$ values $y_i$ in order. The variance $v$ "
                r"of the total $\hat{Y}$ comes from the differences between neighbours."
            ),
        ),
        _design(
            name="cluster-sample",
            summary="Mean and total from whole clusters",
            function="assessment.sampling:cluster_sample",
            file=TableFile([_VALUE, _CLUSTER]),
            example="example:boats-by-centre.csv --clusters 20",
            needs="Values, clusters, the number of clusters",
            cites=("cochran1977:chapters 9 and 9A",),
            equation=(
                r"\hat{Y} = \frac{N}{n} \sum_i Y_i",
                r"v(\hat{Y}) = N^2 \left(1 - \frac{n}{N}\right) \frac{s^2}{n}",
            ),
            symbols=(
                "Of $N$ clusters, $n$ are measured whole, and their totals $Y_i$ have variance "
                r"$s^2$. The total of all clusters is $\hat{Y}$, and $v$ is its variance."
            ),
        ),
        _design(
            name="two-stage-sample",
            summary="Mean and total from sampled units in sampled clusters",
            function="assessment.sampling:two_stage",
            file=TableFile(
                [_VALUE, _CLUSTER, Field("cluster_size", "The units in the whole cluster.")]
            ),
            example="example:boats-by-centre.csv --clusters 20",
            needs="The same, and the clusters' sizes",
            cites=("cochran1977:chapters 10 and 11",),
            equation=(
                r"\hat{Y} = \frac{N}{n} \sum_i M_i \bar{y}_i",
                (
                    r"v(\hat{Y}) = N^2 \left(1 - \frac{n}{N}\right) \frac{s^2}{n} "
                    r"+ \frac{N}{n} \sum_i M_i^2 \left(1 - \frac{m_i}{M_i}\right) \frac{s_i^2}{m_i}"
                ),
            ),
            symbols=(
                "Of $N$ clusters $n$ are visited, and $m_i$ of the $M_i$ units in cluster $i$ "
                r"are sampled, with mean $\bar{y}_i$ and variance $s_i^2$. The variance $v$ of "
                r"the total $\hat{Y}$ also takes $s^2$, that between the clusters' totals "
                r"$M_i \bar{y}_i$."
            ),
        ),
        Method(
            name="frame-survey",
            summary="Landings by FAO's frame design (ARTFISH), with their errors",
            function="assessment.sampling:frame_survey",
            file=CustomFile(f"{__name__}:read_trips", ["landings"], _TRIP_FIELDS),
            options={
                name: Option(
                    read=f"assessment.readers:{reader}", help=about, required=name != "days"
                )
                for name, (reader, about) in _FRAME_FILES.items()
            },
            example="example:frame-landings.csv --boats example:frame-boats.csv "
            "--activity example:frame-activity.csv",
            needs="Sampled trips, the boats in the frame, their activity",
            gives="Landings by stratum, boat type and species, with SE",
            cites=("stamatopoulos2002", "cochran1977:chapter 6"),
            equation=(
                r"\hat{Y} = N D A U",
                r"v(\hat{Y}) = (N D)^2 \left(A^2 v(U) + U^2 v(A)\right)",
            ),
            symbols=(
                "In each month, stratum and type of boat, $N$ boats have $D$ fishable days, "
                "fish on a share $A$ of them and land $U$ for each day fished. $A$ and $U$ are "
                r"ratios of sums over the visits, $v$ is a variance, and the landings $\hat{Y}$ "
                "are added up."
            ),
            matches="Closed form; its intervals hold in simulation",
        ),
        _allocation("equal", "Share a sample equally among strata", "Closed form"),
        _allocation("proportional", "Share a sample by the strata's sizes", "Closed form"),
        _allocation(
            "neyman", "Share a sample for the least variance", "The best of every allocation"
        ),
    ],
)

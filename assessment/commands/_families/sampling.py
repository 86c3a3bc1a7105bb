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
    Field("trip", "What tells this trip from the visit's others."),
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
    source="Cochran 1977",
    matches="Unbiased over every sample of a small population",
)


def _allocation(method: str, summary: str, matches: str) -> Method:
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
        source="Cochran 1977",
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
        ),
        _design(
            name="stratified-sample",
            summary="Mean and total from a stratified sample",
            function="assessment.sampling:stratified",
            file=TableFile([_VALUE, _STRATUM, _STRATUM_SIZE]),
            example="example:boats-by-gear.csv",
            needs="Values, strata and their sizes",
        ),
        _design(
            name="systematic-sample",
            summary="Mean and total from every k-th unit",
            function="assessment.sampling:systematic",
            file=TableFile([_VALUE]),
            example="example:boat-catches.csv --interval 10",
            needs="Values in order, the interval",
        ),
        _design(
            name="cluster-sample",
            summary="Mean and total from whole clusters",
            function="assessment.sampling:cluster_sample",
            file=TableFile([_VALUE, _CLUSTER]),
            example="example:boats-by-centre.csv --clusters 20",
            needs="Values, clusters, the number of clusters",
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
            source="Stamatopoulos 2002",
            matches="Closed form; its intervals hold in simulation",
        ),
        _allocation("equal", "Share a sample equally among strata", "Closed form"),
        _allocation("proportional", "Share a sample by the strata's sizes", "Closed form"),
        _allocation(
            "neyman", "Share a sample for the least variance", "The best of every allocation"
        ),
    ],
)

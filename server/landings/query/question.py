"""Which figures are wanted."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date

from assessment.errors import InputError
from assessment.survey import check_grouping
from server.common.errors import Refused
from server.common.months import require_order
from server.landings.compute import stored_cells
from server.landings.models import Release
from server.landings.query.caveats import PLACES

FILTERS = (*PLACES, *stored_cells.LABELS)
MEASURES = {
    "landings": "Landings",
    "value": "Value",
    "effort": "Effort",
    "catch_rate": "Catch per trip",
}


@dataclass(frozen=True, kw_only=True)
class Question:
    """A measure, its grouping, and the months, places and source that it is taken from.

    Attributes:
        only: One label for any of `FILTERS`. It may be a present or a former name.
        released: Use each month's release in force, and leave out the months that have none.
        prefers_released: Use it where there is one, and the latest figures for the other months.
        release: Use this release alone.
        zone_ids: The zones that the reader may see. None means all.
        joins_labels: Give each thing one label throughout, also in released rows of single months.
    """

    measure: str = "landings"
    by: tuple[str, ...] = ()
    first: date | None = None
    last: date | None = None
    only: Mapping[str, str] = field(default_factory=dict)
    released: bool = False
    prefers_released: bool = False
    release: Release | None = None
    zone_ids: Collection[int] | None = None
    joins_labels: bool = False

    def __post_init__(self) -> None:
        try:
            check_grouping(self.by)
            check_grouping(list({*self.by, *self.only}), effort=self.measure == "effort")
        except InputError as error:
            raise Refused(str(error)) from error
        require_order(self.first, self.last)

    @property
    def is_frozen(self) -> bool:
        return self.released or self.release is not None

    @property
    def keeps_labels(self) -> bool:
        """Whether each row has just the labels of its own release."""
        return self.is_frozen and "month" in self.by and not self.joins_labels

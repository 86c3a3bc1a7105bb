"""Each kind of data, with its arrays, priors, likelihood and residuals."""

from collections.abc import Iterable

from assessment.errors import InputError
from assessment.integrated.observations.index import Index
from assessment.integrated.observations.kind import Kind
from assessment.integrated.observations.landings import Landings
from assessment.integrated.observations.lengths import Lengths
from assessment.integrated.observations.shortfall import Shortfall
from assessment.integrated.observations.start import Start

# These get their data from arguments of their own.
_BUILT_IN = (Lengths, Landings, Shortfall, Start, Index)
# Add a new kind here. It gets its table from `other_data`.
_OTHERS: tuple[type[Kind], ...] = ()
KINDS: tuple[type[Kind], ...] = (*_BUILT_IN, *_OTHERS)


def require_known(names: Iterable[str]) -> None:
    """A table that no kind reads must not be dropped unseen."""
    known = [kind.name for kind in _OTHERS]
    for name in names:
        if name not in known:
            takes = ", ".join(known) or "none"
            raise InputError(f"The model can't use {name!r} in `other_data`. It takes: {takes}.")

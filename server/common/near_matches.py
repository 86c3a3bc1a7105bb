"""Refusing a name that is not known, with those that may have been meant."""

from collections.abc import Collection, Iterable, Mapping

from assessment.wording import did_you_mean, near_matches
from server.common.errors import Refused

_LONGEST_SHOWN = 100


class Unknown(Refused):
    """`name` is no `kind` of thing here."""

    def __init__(self, kind: str, name: str, known: Mapping[str, str] | Iterable[str]) -> None:
        """`known` may lead from other ways of naming a thing to the name to use."""
        ways = known if isinstance(known, Mapping) else {each: each for each in known}
        self.kind = kind
        self.name = name[:_LONGEST_SHOWN]
        close = near_matches(self.name, ways, most=5)
        self.near_matches = list(dict.fromkeys(ways[way] for way in close))
        hint = did_you_mean(map(repr, self.near_matches))
        super().__init__(f"There is no {kind} {self.name!r}.{hint}")


def refuse_unknown(names: Iterable[str], known: Collection[str], kind: str) -> None:
    for name in names:
        if name not in known:
            raise Unknown(kind, name, known)

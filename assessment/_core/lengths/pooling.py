"""Which of the samples' groups, such as gear or sex, are mixed in one table of lengths."""

from collections.abc import Iterable, Mapping


def mixed_groups(groups: Mapping[str, Iterable[str]]) -> dict[str, tuple[str, ...]]:
    """The distinct values, in order, of each group that has more than one. Users must be told."""
    distinct = {name: tuple(sorted(map(str, set(values)))) for name, values in groups.items()}
    return {name: values for name, values in distinct.items() if len(values) > 1}

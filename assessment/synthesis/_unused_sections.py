"""The sections of `data.ss` that are not kept. They are read only to be passed, and named."""

from __future__ import annotations

from collections.abc import Iterator

from assessment.readers import FileError
from assessment.synthesis._stream import Stream

_MOST_ROWS = 1_000_000


def discards_and_body_sizes(stream: Stream, fleets: list[str]) -> Iterator[str]:
    """A remark on each of the two that the file has."""
    if count := stream.whole("the number of fleets with discards"):
        stream.numbers(3 * count, "a setting for discards")
        numbers = stream.rows(5, "discards", len(fleets))[:, 2]
        if names := [name for at, name in enumerate(fleets) if at + 1 in abs(numbers)]:
            yield f"Discards are left out, and only the landings are fitted: {', '.join(names)}."
    if stream.whole("the switch for mean body size", 0, 1):
        stream.number("the degrees of freedom of mean body size")
        if stream.rows(stream.width(7), "mean body sizes", len(fleets)).size:
            yield "Mean body sizes are left out."


def after_the_lengths(stream: Stream, fleets: int, sexes: int, oldest_age: int) -> Iterator[str]:
    """A remark on each later section that the file has. A fault in them costs nothing."""
    try:
        for name in _later_sections(stream, fleets, sexes, oldest_age):
            yield f"{name} are left out."
    except FileError:
        yield f"The file can't be read from line {stream.line} on. That part is not needed."


def _later_sections(stream: Stream, fleets: int, sexes: int, oldest_age: int) -> Iterator[str]:
    if ages := stream.whole("the number of age classes"):
        stream.numbers(ages, "an age class")
        stream.numbers(2 * (oldest_age + 1) * stream.whole("ageing errors"), "an ageing error")
        stream.numbers(stream.width(7) * fleets + 1, "a setting for ages")
        if stream.rows(9 + sexes * ages, "ages", fleets).size:
            yield "Age compositions"
    if stream.whole("the switch for size at age", 0, 1):
        yield "Mean sizes at age"
        stream.rows(7 + 2 * sexes * ages, "sizes at age", fleets)
    if stream.whole("the number of environmental series"):
        yield "Environmental series"
        stream.rows(3, "environmental series")
    if methods := stream.whole("the number of size frequencies", -1):
        yield "Generalized size compositions, such as weight frequencies,"
        _pass_size_frequencies(stream, methods, sexes)
    if layout := stream.whole("the switch for tags", 0, 2):
        yield "Tags"
        releases, recaptures = (stream.whole("a number of tags", 0, _MOST_ROWS) for _ in range(2))
        stream.numbers(1 + layout + 8 * releases + 5 * recaptures, "a record of tags")
    if stream.whole("the switch for stock compositions", 0, 1):
        yield "Stock compositions"


def _pass_size_frequencies(stream: Stream, methods: int, sexes: int) -> None:
    has_error_settings = methods < 0
    if has_error_settings:
        methods = stream.whole("the number of size frequencies")
    classes = [stream.whole("a number of size classes") for _ in range(methods)]
    stream.numbers(3 * methods, "a setting for sizes")
    samples = [stream.whole("a number of size samples", 0, _MOST_ROWS) for _ in range(methods)]
    stream.numbers(2 * methods * has_error_settings + sum(classes), "a size class")
    for count, width in zip(samples, classes, strict=True):
        stream.numbers(count * (7 + sexes * width), "a size sample")

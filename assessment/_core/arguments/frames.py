"""Lets a method that takes a few columns as arrays take one DataFrame instead."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec, Protocol, TypeVar, cast, overload

import pandas as pd

from assessment.errors import InputError

_P = ParamSpec("_P")
_R_co = TypeVar("_R_co", covariant=True)
_OTHER_NAMES = {
    "length": ("length_cm",),
    "ages": ("age",),
    "years": ("year",),
    "catch": ("count",),
    "index": ("cpue",),
}


class _OnColumns(Protocol[_P, _R_co]):
    @overload
    def __call__(self, table: pd.DataFrame, /, **options: Any) -> _R_co: ...
    @overload
    def __call__(self, *args: _P.args, **kwargs: _P.kwargs) -> _R_co: ...


def takes_frame(method: Callable[_P, _R_co]) -> _OnColumns[_P, _R_co]:
    """A lone DataFrame supplies each array argument from the column of that name."""
    arrays = [
        each
        for each in inspect.signature(method).parameters.values()
        if each.annotation in ("ArrayLike", "ArrayLike | None")
    ]

    @functools.wraps(method)
    def call(*args: Any, **kwargs: Any) -> _R_co:
        if len(args) == 1 and isinstance(args[0], pd.DataFrame):
            wanted = [each for each in arrays if each.name not in kwargs]
            kwargs = _columns(args[0], wanted) | kwargs
            args = ()
        return method(*args, **kwargs)

    return cast("_OnColumns[_P, _R_co]", call)


def _columns(table: pd.DataFrame, wanted: list[inspect.Parameter]) -> dict[str, Any]:
    headers = {str(header).strip().lower(): header for header in table.columns}
    columns = {}
    for parameter in wanted:
        names = [parameter.name, *_OTHER_NAMES.get(parameter.name, ())]
        if found := [headers[name] for name in names if name in headers]:
            columns[parameter.name] = table[found[0]].to_numpy()
        elif parameter.default is parameter.empty:
            raise InputError(
                f"The table has no column `{parameter.name}` among {', '.join(headers)}. "
                "Rename one, or pass the columns as arrays."
            )
    return columns

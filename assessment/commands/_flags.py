"""Turns the parameters of a method's functions into flags, and parsed flags into arguments."""

from __future__ import annotations

import argparse
import inspect
import json
import math
import re
import types
import typing
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from assessment.commands._registry import Method, Option, TableFile, resolve
from assessment.errors import InputError

# These parameters have the same flags in every method, and in `catchbook assess`.
_COMMON_FLAGS = {
    "m": ("--natural-mortality", "--m"),
    "from_length": ("--from",),
    "to_length": ("--to",),
    "from_age": ("--from",),
    "to_age": ("--to",),
}
_GROWTH_HELP = {
    "linf": "The asymptotic length L∞ in cm.",
    "k": "The growth curvature K, per year.",
    "t0": "The age in years at length zero. Default: 0, which makes ages relative.",
}
_SEASON_HELP = {
    "c": "The strength of seasonal growth, from 0 to 1.",
    "ts": "The time of fastest growth, as a fraction of the year.",
}


def number(text: str) -> float:
    """A finite number. A decimal comma is refused, as commas separate lists."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        hint = " (write decimals with a point)" if "," in text else ""
        raise argparse.ArgumentTypeError(f"{text!r} is not a number{hint}")
    return value


@dataclass(frozen=True)
class Flag:
    """The flag of one parameter. `kinds` are the members of its annotation's union."""

    name: str
    kinds: tuple[Any, ...]
    default: Any
    help: str
    option: Option
    is_column: bool = False  # The file may give it instead.

    @property
    def flags(self) -> tuple[str, ...]:
        own = "--" + self.name.replace("_", "-")
        return self.option.flags or _COMMON_FLAGS.get(self.name, (own,))

    @property
    def is_needed(self) -> bool:
        return self.option.required or self.default is inspect.Parameter.empty

    @property
    def required(self) -> bool:
        return self.is_needed and not self.is_column

    @property
    def item_kind(self) -> type | None:
        """The type of the items, if the parameter takes a list."""
        for kind in self.kinds:
            origin = typing.get_origin(kind) or kind
            if getattr(origin, "__name__", "") in ("Sequence", "tuple", "list", "ndarray"):
                first = next(iter(typing.get_args(kind)), float)
                return first if first in (int, str) else float
            if "_NestedSequence" in str(kind) or "ArrayLike" in str(kind):
                return float
        return None

    def settings(self) -> dict[str, Any] | None:
        """The arguments of `add_argument`, or None if text can't express the parameter."""
        if self.option.parse or self.option.read:
            action = "append" if self.option.repeats else "store"
            return {"metavar": "FILE" if self.option.read else "TEXT", "action": action}
        if item := self.item_kind:
            convert = number if item is float else item

            def values(text: str) -> list[Any]:
                return [convert(part) for part in text.split(",") if part]

            return {"type": values, "nargs": "+", "metavar": "X"}
        literals = [kind for kind in self.kinds if typing.get_origin(kind) is typing.Literal]
        if float in self.kinds:
            return {"type": number, "metavar": "X"}
        if literals:
            choices = typing.get_args(literals[0])
            return {"choices": choices, "type": type(choices[0])}
        if int in self.kinds:
            return {"type": int, "metavar": "N"}
        if bool in self.kinds:
            is_off = self.default is False
            return {"action": "store_true" if is_off else argparse.BooleanOptionalAction}
        return {"metavar": "TEXT"} if str in self.kinds else None

    @property
    def usage(self) -> str:
        return f"{self.flags[0]} {(self.settings() or {}).get('metavar', 'X')}"

    @property
    def full_help(self) -> str:
        if self.required:
            return f"{self.help} Required."
        has_default = not (self.default is None or self.default is False or self.default == ())
        if has_default and not self.is_needed:
            return f"{self.help} Default: {self.default}."
        return self.help

    def add_to(self, group: Any) -> None:
        group.add_argument(
            *self.flags,
            dest=self.name,
            required=self.required,
            default=argparse.SUPPRESS,
            help=self.full_help.replace("%", "%%"),
            **(self.settings() or {}),
        )

    def value(self, given: Any, read_file: Callable[[str, str], Any]) -> Any:
        if self.option.read:
            return read_file(self.option.read, given)
        if self.option.parse:
            return resolve(self.option.parse)(",".join(given) if self.option.repeats else given)
        if not self.item_kind:
            return given
        items = tuple(item for part in given for item in part)
        takes_one = float in self.kinds or int in self.kinds or "ArrayLike" in str(self.kinds)
        return items[0] if len(items) == 1 and takes_one else items


def parameters(method: Method) -> Iterator[tuple[Any, inspect.Parameter]]:
    """Each function's parameters, but those that take the result of the step before."""
    for position, step in enumerate(method.steps):
        function = resolve(step)
        for parameter in list(inspect.signature(function).parameters.values())[bool(position) :]:
            if parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
                yield function, parameter


def flags_of(method: Method, from_file: set[str]) -> list[Flag]:
    """A flag for each parameter that neither the file nor the entry supplies, `growth` aside."""
    taken = from_file | set(method.fixed) | set(method.hidden) | {"growth"}
    found: dict[str, Flag] = {}
    is_table = isinstance(method.file, TableFile)
    columns = {each.parameter for each in getattr(method.file, "fields", ()) if is_table}
    for function, parameter in parameters(method):
        name = parameter.name
        if name in taken or (name in found and found[name].required):
            continue
        option = method.options.get(name, Option())
        text = option.help or _argument_help(function).get(name, "")
        flag = Flag(
            name, _kinds(function, parameter), parameter.default, text, option, name in columns
        )
        if flag.settings() is not None:
            found[name] = flag
        elif flag.required:
            raise TypeError(f"{method.name}: `{name}` needs a column or an Option with `parse`.")
    return list(found.values())


def add_growth_flags(parser: argparse.ArgumentParser, method: Method, flags: list[Flag]) -> None:
    group = parser.add_argument_group("growth (--linf and --k, or --growth-from)")
    for name, text in (_GROWTH_HELP | (_SEASON_HELP if method.seasonal else {})).items():
        if all(flag.name != name for flag in flags):
            group.add_argument(f"--{name}", type=number, metavar="X", help=text)
    group.add_argument(
        "--growth-from",
        metavar="JSON",
        help="A file that holds the --json output of a growth method, or the result.json of "
        "`catchbook assess`.",
    )


def growth_from_flags(given: dict[str, Any], *, required: bool) -> Any:
    from assessment.growth.curve import GrowthCurve

    values = _saved_growth(given["growth_from"]) if given["growth_from"] else {}
    names = [*_GROWTH_HELP, *_SEASON_HELP]
    values |= {name: given[name] for name in names if given.get(name) is not None}
    if not values and not required:
        return None
    if "linf" not in values or "k" not in values:
        raise InputError("This needs growth. Give both --linf and --k, or --growth-from.")
    return GrowthCurve(**values)


def _saved_growth(path: str) -> dict[str, Any]:
    try:
        saved = json.loads(Path(path).read_bytes())
        if "estimates" in saved:
            saved = {name: each["value"] for name, each in saved["estimates"].items()}
        names = [*_GROWTH_HELP, *_SEASON_HELP]
        values = {name: saved[name] for name in names if saved.get(name) is not None}
    except (ValueError, TypeError, KeyError, AttributeError):
        values = {}
    if not {"linf", "k"} <= set(values):
        raise InputError(f"{path} holds no `linf` and `k`. Save a growth method's --json to it.")
    return values


def _kinds(function: Any, parameter: inspect.Parameter) -> tuple[Any, ...]:
    # One at a time, because other annotations may name types imported only for checking.
    holder = types.SimpleNamespace(__annotations__={"value": parameter.annotation})
    try:
        hint = typing.get_type_hints(holder, vars(inspect.getmodule(function)))["value"]
    except NameError:
        return ()
    is_union = typing.get_origin(hint) in (typing.Union, types.UnionType)
    return typing.get_args(hint) if is_union else (hint,)


def description(function: Any) -> str:
    """The docstring, up to its first section."""
    text = inspect.getdoc(function) or ""
    return re.split(r"^(?:Args|Returns|Raises):$", text, flags=re.MULTILINE)[0].strip()


def _argument_help(function: Any) -> dict[str, str]:
    section = (inspect.getdoc(function) or "").partition("\nArgs:\n")[2].split("\n\n")[0]
    entries = re.findall(r"^ {4}(\w[\w, ]*): (.*(?:\n {5,}.*)*)", section, flags=re.MULTILINE)
    return {
        name.strip(): " ".join(text.split()) for names, text in entries for name in names.split(",")
    }

"""Runs one registered method from the command line."""

from __future__ import annotations

import argparse
import dataclasses
import inspect
import json
import re
import sys
import textwrap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from assessment import readers
from assessment.commands import _files, _flags
from assessment.commands._accounts import showing_accounts
from assessment.commands._registry import LengthFile, Method, TableFile, resolve
from assessment.commands._running import exit_code
from assessment.errors import AssessmentError, InputError
from assessment.lengths import LengthFrequency
from assessment.result import Result, show_table, to_plain
from assessment.spreadsheets import table_as_csv

_PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


class MethodCommand:
    def __init__(self, method: Method) -> None:
        self.method = method
        self.flags = _flags.flags_of(method, _files.supplied_by_file(method))
        self.may_lack_file = isinstance(method.file, TableFile) and method.file.optional
        self.growth = [each for _, each in _flags.parameters(method) if each.name == "growth"]

    def run(self, argv: list[str]) -> int:
        if "--show-example" in argv and (table := self._example_table()):
            print(table.read_text(encoding="utf-8"), end="")
            return 0
        given = vars(self.parser().parse_args(argv))
        written = given["plot"] or "The output"
        return exit_code(lambda: self._run(given), written=written, worded=self._in_flags)

    def _run(self, given: dict[str, Any]) -> None:
        if given["plot"] and Path(given["plot"]).suffix.lower() not in _PLOT_SUFFIXES:
            raise InputError(f"--plot needs a name ending in {', '.join(_PLOT_SUFFIXES)}.")
        arguments = self._arguments(given)
        result = self._call(arguments)
        samples = self._each_sample(arguments, given.get("each"), result)
        if given["plot"]:
            result.plot().savefig(given["plot"], dpi=150)
        self._print(result, samples, given)

    def parser(self) -> argparse.ArgumentParser:
        method = self.method
        about = _flags.description(resolve(method.steps[-1]))
        required = "".join(f" {flag.usage}" for flag in self.flags if flag.required)
        file = " [FILE]" if self.may_lack_file else " FILE" * bool(method.file)
        growth = " --linf X --k X" if self._needs_growth() else ""
        parser = argparse.ArgumentParser(
            prog=f"catchbook method {method.name}",
            usage=f"%(prog)s{file}{growth}{required} [options]",
            description=self._in_flags(f"{method.summary}.\n\n{about}"),
            epilog=self._columns_and_example(),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if method.file:
            count: Any = "?" if self.may_lack_file else None
            parser.add_argument("file", metavar="FILE", nargs=count, help="A CSV or Excel file.")
        for flag in self.flags:
            # In the help of a flag that names a file, the names in backticks are its columns.
            text = flag.help if flag.option.read else self._in_flags(flag.help)
            dataclasses.replace(flag, help=text).add_to(parser)
        if isinstance(method.file, LengthFile) and method.file.pooled:
            parser.add_argument(
                "--each",
                choices=("sample", "year"),
                help="Also run on each sample or year. This is always done for columns of counts "
                "that have no dates.",
            )
        if self.growth:
            _flags.add_growth_flags(parser, method, self.flags)
        self._add_output_flags(parser)
        if method.file:
            readers.add_read_arguments(parser)
        return parser

    def _add_output_flags(self, parser: argparse.ArgumentParser) -> None:
        group = parser.add_argument_group("output")
        form = group.add_mutually_exclusive_group()
        form.add_argument("--json", action="store_true", help="Print JSON with flat keys.")
        form.add_argument("--csv", action="store_true", help="Print the working table as CSV.")
        group.add_argument("--plot", metavar="FILE", help="Draw to a .png, .svg or .pdf file.")
        if self._example_table():
            group.add_argument(
                "--show-example", action="store_true", help="Print the example table."
            )

    def _needs_growth(self) -> bool:
        return any(each.default is inspect.Parameter.empty for each in self.growth)

    def _example_table(self) -> Path | None:
        names = [x for x in self.method.example.split() if x.startswith(_files.EXAMPLE_PREFIX)]
        return _files.locate(names[0]) if names else None

    def _columns_and_example(self) -> str:
        parts = [f"columns:\n{_files.describe_columns(self.method)}"] if self.method.file else []
        parts.append(f"example:\n  catchbook method {self.method.name} {self.method.example}")
        if table := self._example_table():
            rows = [row[:90] for row in table.read_text(encoding="utf-8").splitlines()[:4]]
            parts.append(
                f"  {table.name} comes with Catchbook (--show-example prints it), and begins:\n"
                + textwrap.indent("\n".join(rows), "    ")
            )
        return "\n\n".join(parts)

    def _arguments(self, given: dict[str, Any]) -> dict[str, Any]:
        options = readers.read_options(given) if self.method.file else readers.ReadOptions()
        if "landings" in _files.supplied_by_file(self.method):
            options = showing_accounts(options)

        # A second file of another shape shares the first one's habits, but not its columns.
        is_unlike = {"lengths", "landings"} & _files.supplied_by_file(self.method)

        def read_file(reader: str, name: str) -> Any:
            return resolve(reader)(
                _files.locate(name), _files.habits(options) if is_unlike else options
            )

        arguments = dict(self.method.fixed)
        if self.growth:
            arguments["growth"] = _flags.growth_from_flags(given, required=self._needs_growth())
        if given.get("file") is not None:
            arguments |= _files.read_arguments(self.method, _files.locate(given["file"]), options)
        for flag in self.flags:
            if flag.name in given:
                arguments[flag.name] = flag.value(given[flag.name], read_file)
        if lacking := [f.flags[0] for f in self.flags if f.is_needed and f.name not in arguments]:
            raise InputError(f"Give a file, or {' and '.join(lacking)}.")
        return arguments

    def _call(self, arguments: dict[str, Any]) -> Result:
        """Run the steps in turn. The last one's result carries the warnings of them all."""
        previous: list[Any] = []
        warnings: list[str] = []
        for step in self.method.steps:
            function = resolve(step)
            names = list(inspect.signature(function).parameters)[len(previous) :]
            previous = [function(*previous, **{n: arguments[n] for n in names if n in arguments})]
            warnings += getattr(previous[0], "warnings", ())
        result: Result = previous[0]
        return dataclasses.replace(
            result, warnings=tuple(map(self._in_flags, dict.fromkeys(warnings)))
        )

    def _each_sample(
        self, arguments: dict[str, Any], each: str | None, pooled: Result
    ) -> list[dict[str, Any]]:
        """The estimates from each sample alone. One that fails does not stop the others."""
        if not (isinstance(self.method.file, LengthFile) and self.method.file.pooled):
            return []
        name = _files.first_parameter(self.method)
        keys = [key for key in pooled.to_dict() if key not in ("table", "warnings")]
        rows = []
        for label, sample in _split(arguments[name], each).items():
            try:
                found = self._call({**arguments, name: sample}).to_dict()
            except AssessmentError as error:
                found = {"warnings": [self._in_flags(str(error))]}
            rows.append({"sample": label, **{key: found.get(key) for key in [*keys, "warnings"]}})
        return rows

    def _print(self, result: Result, samples: list[dict[str, Any]], given: dict[str, Any]) -> None:
        if given["json"]:
            extra = {"samples": to_plain(samples)} if samples else {}
            print(json.dumps(result.to_dict() | extra, indent=2, allow_nan=False))
        elif given["csv"]:
            print(table_as_csv(result.table), end="")
        else:
            print(dataclasses.replace(result, warnings=()))
            if samples:
                table = pd.DataFrame(samples).drop(columns="warnings").dropna(axis=1, how="all")
                table = table.loc[:, ~table.columns.str.endswith(("_low", "_high"))].map(_brief)
                print(
                    "\nThat result is for all the samples together. Here is each one "
                    f"alone:\n\n{show_table(table)}"
                )
        sys.stdout.flush()
        for warning in result.warnings:
            print(f"Warning: {warning}", file=sys.stderr)
        for row in samples:
            for warning in row["warnings"]:
                print(f"Warning: {row['sample']}: {warning}", file=sys.stderr)

    def _in_flags(self, text: str) -> str:
        """The library names its parameters in backticks; here they are flags."""
        flags = {flag.name: flag.flags[0] for flag in self.flags}
        if self.growth:
            flags |= {name: f"--{name}" for name in ("linf", "k", "t0", "c", "ts")}
        return re.sub(r"`(\w+)`", lambda found: flags.get(found[1], found[0]), text)


def _split(lengths: LengthFrequency, each: str | None) -> dict[str, LengthFrequency]:
    if lengths.dates is None:
        labels = lengths.labels or ()
        return {x: lengths.select([i]) for i, x in enumerate(labels)} if len(labels) > 1 else {}
    if each is None:
        return {}
    periods = lengths.dates.astype("datetime64[Y]" if each == "year" else "datetime64[D]")
    return {str(period): lengths.select(periods == period) for period in np.unique(periods)}


def _brief(value: Any) -> Any:
    return " ".join(f"{item:.4g}" for item in value) if isinstance(value, list) else value

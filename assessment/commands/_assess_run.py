"""The steps of `catchbook assess`: read, fit, write and summarise."""

from __future__ import annotations

import argparse
import contextlib
import dataclasses
import json
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import numpy as np

from assessment import readers
from assessment._core.arguments import checks as check
from assessment.commands._assess_summary import summary
from assessment.commands._files import habits, locate
from assessment.commands._fishery_files import (
    read_index,
    read_landings,
    selection,
    selection_change,
)
from assessment.errors import InputError, UnsuitableDataError
from assessment.readers import Column
from assessment.report import ReportContext, build_report, report_advice, result_workbook
from assessment.status import Settings, assess_stock
from assessment.status.advice import Price
from assessment.synthesis import is_synthesis_file, read_synthesis, synthesis_data, synthesis_text

_FIT_SHARE = 0.85


def run(arguments: argparse.Namespace) -> None:
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    if arguments.selection:
        given["selection"] = selection(",".join(arguments.selection))
    if arguments.selection_change:
        given["selection_change"] = selection_change(",".join(arguments.selection_change))
    names = [each.name for each in dataclasses.fields(Settings)]
    settings = Settings(**{name: given[name] for name in names if name in given})

    notes: list[str] = []
    options = dataclasses.replace(readers.read_options(arguments), on_note=notes.append)
    path = locate(arguments.file)
    others = habits(options)
    synthesis = None
    landings = None
    index = None
    if is_synthesis_file(path):
        synthesis = read_synthesis(path)
        notes += synthesis.remarks
        lengths = synthesis.lengths(notes.append)
        landings = synthesis.landings(notes.append)
        index = synthesis.index(notes.append)
    else:
        lengths = readers.read_lengths(path, options, by_group=True)
    if arguments.landings:
        landings = read_landings(locate(arguments.landings), others)
    if arguments.index:
        index = read_index(locate(arguments.index), others)
    files = {}
    if arguments.write_ss:
        if synthesis is None or arguments.landings or arguments.index:
            synthesis = synthesis_data(lengths, landings, index, m=settings.natural_mortality)
        if (arguments.out / "data.ss").resolve() == path.resolve():
            raise InputError(f"--write-ss would replace {path}. Give another --out.")
        files["data.ss"] = synthesis_text(synthesis).encode()
    context = ReportContext(
        name=arguments.name or path.stem,
        area=arguments.area,
        source=f"The file {path.name}",
        landings=landings,
        price=_read_price(arguments, others),
        price_source=f"The file {Path(arguments.prices).name}" if arguments.prices else "Given",
        warnings=notes,
        names_flags=True,
    )
    if arguments.out.is_file():
        raise InputError(f"--out names a folder, but {arguments.out} is a file.")
    arguments.out.mkdir(parents=True, exist_ok=True)

    with _progress() as show:
        assessment = assess_stock(
            lengths,
            settings,
            lambda step, x: show(step, _FIT_SHARE * x),
            landings=landings,
            index=index,
            price=context.price,
        )
        show("Writing the report", _FIT_SHARE)
        advice = None
        with contextlib.suppress(UnsuitableDataError):  # The report gives the reason.
            advice = report_advice(assessment, context)
        result = assessment.to_dict()
        result["warnings"] += notes
        result["advice"] = advice and advice.to_dict()
        report = build_report(assessment, context, advice=advice)
        files |= {
            "report.html": report.to_html().encode(),
            "report.pdf": report.to_pdf(),
            "result.json": json.dumps(result, indent=1, allow_nan=False).encode(),
            "tables.xlsx": result_workbook(result, name=context.name),
        }
        _write_whole(arguments.out, files)

    for warning in result["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr)
    print(summary(context.name, assessment, advice))
    print(f"\nWrote {', '.join(str(arguments.out / name) for name in files)}")


def _read_price(arguments: argparse.Namespace, options: readers.ReadOptions) -> Price | None:
    if arguments.prices is None:
        return None if arguments.price is None else check.positive("--price", arguments.price)
    columns = [Column("length", "length"), Column("price", minimum=0)]
    prices = (
        readers.read_table(arguments.prices, columns, options).groupby("length")["price"].mean()
    )
    if not prices.any():
        raise InputError(f"{arguments.prices}: every price is zero.")
    return lambda length: np.interp(length, prices.index.to_numpy(), prices.to_numpy())


@contextlib.contextmanager
def _progress() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal, and a line for each step in a log."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("Starting", total=1)
            yield lambda step, done: bar.update(task, description=step, completed=done)
        return

    shown: set[str] = set()

    def log(step: str, done: float) -> None:
        if step not in shown:
            shown.add(step)
            print(f"{100 * done:3.0f} % {step}", file=sys.stderr, flush=True)

    yield log


def _write_whole(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace no file until all are on the disk, so that a full disk leaves the old set."""
    with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as staging:
        for name, content in files.items():
            if (folder / name).is_dir():
                raise InputError(f"{folder / name} is a folder. Move it, or give another --out.")
            Path(staging, name).write_bytes(content)
        for name in files:
            Path(staging, name).replace(folder / name)

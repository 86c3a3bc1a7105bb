"""The steps of `catchbook assess`: read, fit, write and summarise."""

from __future__ import annotations

import argparse
import contextlib
import dataclasses
import json
import sys
from pathlib import Path

import numpy as np

from assessment import readers
from assessment._core.arguments import checks as check
from assessment.commands._accounts import show_synthesis, showing_accounts
from assessment.commands._assess_summary import summary
from assessment.commands._files import habits, locate
from assessment.commands._fishery_files import (
    read_index,
    read_landings,
    selection,
    selection_change,
)
from assessment.commands._running import make_folder, progress_shown, write_whole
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
    options = showing_accounts(options)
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
        show_synthesis(path, lengths, landings, index)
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
    make_folder(arguments.out)

    with progress_shown() as show:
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
        write_whole(arguments.out, files)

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

"""The steps of `catchbook advise`: read, fit, project, write and summarise."""

from __future__ import annotations

import argparse
import dataclasses
import json
import sys
from collections.abc import Callable, Mapping

import pandas as pd

from assessment import readers
from assessment._core.arguments import checks as check
from assessment._core.spelling import name_key
from assessment.commands._accounts import showing_accounts
from assessment.commands._advise_files import read_costs, read_measures, read_stocks, with_columns
from assessment.commands._files import habits, locate
from assessment.commands._running import make_folder, progress_shown, write_whole
from assessment.errors import InputError
from assessment.fishery import AssessedStock, Fishery, StockData, advise_fishery, assess_stocks
from assessment.fishery.last_year import last_year_of
from assessment.lengths import LengthFrequency
from assessment.report import build_fishery_report, fishery_workbook
from assessment.report.fishery.words import plan_in_words
from assessment.status import Settings
from assessment.wording import first_few

_FIT_SHARE = 0.9

Lengths = Mapping[str, LengthFrequency | readers.FileError]


def run(arguments: argparse.Namespace) -> None:
    check.between("--workers", arguments.workers, 1, 1024)
    check.non_negative("--seed", arguments.seed)
    notes: list[str] = []
    options = dataclasses.replace(readers.read_options(arguments), on_note=notes.append)
    options = showing_accounts(options)
    others = habits(options)
    settings = read_stocks(locate(arguments.stocks), others, arguments.seed)
    spelling = {name_key(species): species for species in settings}

    def as_listed(species: str) -> str:
        return spelling.get(name_key(species), species)

    landings = readers.read_landings_by_species(locate(arguments.landings), others)
    landings["species"] = landings["species"].map(as_listed)
    try:
        year = last_year_of(landings)
    except InputError as error:
        raise InputError(f"{arguments.landings}: {error}") from error
    measures = costs = None
    if arguments.measures:
        measures = read_measures(locate(arguments.measures), others, list(year.kg), list(settings))
    if arguments.costs:
        costs = read_costs(locate(arguments.costs), others, year)
    read = readers.read_lengths_by_species(locate(arguments.file), options)
    lengths = {as_listed(species): each for species, each in read.items()}
    _check_lengths(arguments, lengths, settings)
    if unlisted := [species for species in lengths if species not in settings]:
        notes.append(f"Not assessed, as {arguments.stocks} has no row: {first_few(unlisted)}.")
    make_folder(arguments.out)

    with progress_shown() as show:
        stocks = _assessed(settings, lengths, landings, arguments.workers, show)
        show("Trying the measures, and finding the plan", _FIT_SHARE)
        advice = advise_fishery(Fishery(stocks, year, costs), measures)
        show("Writing the report", 0.97)
        result = advice.to_dict()
        result["warnings"] += notes
        report = build_fishery_report(advice, name=arguments.name, notes=notes, names_columns=True)
        files = {
            "report.html": report.to_html().encode(),
            "report.pdf": report.to_pdf(),
            "result.json": json.dumps(result, indent=1, allow_nan=False).encode(),
            "tables.xlsx": fishery_workbook(result, name=arguments.name),
        }
        write_whole(arguments.out, files)

    for stock in result["stocks"]:
        if stock["reason"]:
            print(f"Warning: {stock['species']} is left out. {stock['reason']}", file=sys.stderr)
    for warning in result["warnings"]:
        print(f"Warning: {warning}", file=sys.stderr)
    for species, assessed in stocks.items():
        fishing = f"; fishing: {assessed.fishing}" if assessed.fishing else ""
        print(f"{species}: {assessed.status}{fishing}")
    print("", *plan_in_words(advice), sep="\n")
    print(f"\nWrote {', '.join(str(arguments.out / name) for name in files)}")


def _check_lengths(
    arguments: argparse.Namespace, lengths: Lengths, settings: Mapping[str, Settings]
) -> None:
    """Stop if no stock at all has lengths that can be read."""
    listed = [lengths[species] for species in settings if species in lengths]
    if not listed:
        raise InputError(
            f"{arguments.file} has no species of {arguments.stocks}. It has {first_few(lengths)}."
        )
    if isinstance(listed[0], InputError) and not any(
        isinstance(x, LengthFrequency) for x in listed
    ):
        raise listed[0]


def _assessed(
    settings: Mapping[str, Settings],
    lengths: Lengths,
    landings: pd.DataFrame,
    workers: int,
    show: Callable[[str, float], None],
) -> dict[str, AssessedStock]:
    by_species = {
        species: rows.dropna(axis="columns", how="all")
        for species, rows in landings.groupby("species")
    }
    stocks = {}
    data = {}
    for species, given in settings.items():
        found = lengths.get(species, "It has no length samples.")
        if isinstance(found, LengthFrequency):
            data[species] = StockData(found, given, by_species.get(species))
        else:
            stocks[species] = AssessedStock(reason=str(found))
    done: list[str] = []

    def note(species: str, stock: AssessedStock) -> None:
        done.append(species)
        stocks[species] = dataclasses.replace(stock, reason=with_columns(stock.reason))
        show(f"{species}: {stock.status}", _FIT_SHARE * len(done) / len(data))

    show(f"Assessing {len(data)} of {len(settings)} stocks", 0)
    assess_stocks(data, workers=workers, progress=note)
    return {species: stocks[species] for species in settings}

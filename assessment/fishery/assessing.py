"""Assessing many stocks, so that one which fails stops no other."""

from __future__ import annotations

import logging
import multiprocessing
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field

import pandas as pd

from assessment.errors import AssessmentError
from assessment.fishery.stock import AssessedStock
from assessment.lengths import LengthFrequency
from assessment.status import Settings, assess_stock

logger = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class StockData:
    """The arguments of `assess_stock` for one stock."""

    lengths: LengthFrequency
    settings: Settings = field(default_factory=Settings)
    landings: pd.DataFrame | None = None


def assess_stocks(
    stocks: Mapping[str, StockData],
    *,
    workers: int = 1,
    progress: Callable[[str, AssessedStock], object] | None = None,
) -> dict[str, AssessedStock]:
    """Assess each stock once. One that fails is not assessable, and has the reason.

    Args:
        workers: The number of processes. With more than one, a script must make this call under
            `if __name__ == "__main__"`.
        progress: Called with each stock as it is done.
    """
    if min(workers, len(stocks)) > 1:
        done = _in_processes(stocks, workers)
    else:
        done = ((name, _assessed(data)) for name, data in stocks.items())
    found = {}
    for name, stock in done:
        found[name] = stock
        if progress:
            progress(name, stock)
    return {name: found[name] for name in stocks}


def _in_processes(
    stocks: Mapping[str, StockData], workers: int
) -> Iterator[tuple[str, AssessedStock]]:
    """A process that dies takes its whole pool with it, so the stocks left then run one by one."""
    left = []
    # JAX's threads don't survive a fork.
    pool = ProcessPoolExecutor(min(workers, len(stocks)), multiprocessing.get_context("spawn"))
    try:
        calls = {pool.submit(_assessed, data): name for name, data in stocks.items()}
        for call in as_completed(calls):
            if isinstance(call.exception(), BrokenProcessPool):
                left.append(calls[call])
            else:
                yield calls[call], call.result()
    finally:
        pool.shutdown(cancel_futures=True)
    for name in left:
        if len(stocks) > 1:
            yield from _in_processes({name: stocks[name]}, 1)
        else:
            yield name, AssessedStock(reason="Its process stopped, perhaps for lack of memory.")


def _assessed(data: StockData) -> AssessedStock:
    try:
        return AssessedStock.of(assess_stock(data.lengths, data.settings, landings=data.landings))
    except AssessmentError as error:
        return AssessedStock(reason=str(error))
    except Exception as error:
        logger.exception("An assessment failed.")
        return AssessedStock(reason=f"Its assessment failed: {error!r}.")

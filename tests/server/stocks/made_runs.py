"""Runs with a chosen verdict, for tests of what is done with one. No model is fitted."""

from server.jobs.running import run_waiting_jobs
from server.stocks.services import queue_assessment

CHANCES = {"healthy": 0.01, "fully fished": 0.01, "overfished": 0.01}


def year_of(year, status, depletion, fishing="light", sureness=0.98):
    return {
        "year": year,
        "status": status,
        "probabilities": CHANCES | {"fully fished": 0.99 - sureness, status: sureness},
        "fishing": fishing,
        "fishing_probabilities": {fishing: 0.9},
        "spr": {"value": 0.6, "low": 0.5, "high": 0.7},
        "depletion": {"value": depletion, "low": depletion / 2, "high": depletion * 1.5},
    }


def run_with(stock, *years, step=0.7):
    """A real run of a stock without lengths, whose findings are then replaced by these years."""
    stock.runs.update(digest="")
    queue_assessment(stock)
    run_waiting_jobs()
    run = stock.runs.first()
    last = years[-1]
    run.summary |= last | {"status_rule": "median depletion", "by_year": years, "fish": 500}
    run.summary["estimates"] |= {name: last[name] for name in ("spr", "depletion")}
    run.summary["direction"] = {"change": "worsening", "since": years[0]["year"]}
    run.summary["target"] = {"effort": step, "step": step, "catch_t": None}
    run.save()
    result = run.read("result") | {"by_year": years}
    run.files.filter(name="result").delete()
    run.store("result", result)
    return run

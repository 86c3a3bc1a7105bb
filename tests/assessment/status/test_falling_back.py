"""What is said when the highest route can't lead, or leads with failed checks."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest

from assessment.commands import method
from assessment.readers import read_lengths, read_stock_landings
from assessment.status import Settings, assess_stock

STOCKS = Path(__file__).parents[2] / "data" / "stocks"
LIFE = Settings(linf=45, k=0.2, natural_mortality=0.25, maturity_length=24)


def closure(settings=LIFE):
    lengths = read_lengths(STOCKS / "closure-lengths.csv", by_group=True)
    landings = read_stock_landings(STOCKS / "closure-landings.csv")
    return assess_stock(lengths, settings, landings=landings)


@pytest.fixture(params=["missing", "no AVX"])
def without_jax(request, monkeypatch, tmp_path):
    if request.param == "missing":
        monkeypatch.setitem(sys.modules, "jax", None)
        return
    (tmp_path / "jax.py").write_text("raise RuntimeError('jaxlib was built using AVX')")
    monkeypatch.delitem(sys.modules, "jax", raising=False)
    monkeypatch.syspath_prepend(tmp_path)


def test_without_jax_a_lower_route_leads_and_says_what_it_cannot_see(without_jax):
    outcome = closure()
    assert (outcome.method, outcome.routes[0].outcome) == ("lbspr", "failed")
    assert "JAX" in outcome.routes[0].reason
    assert "size of the stock" in outcome.fallback and outcome.fallback in outcome.warnings
    assert outcome.to_dict()["fallback"] == outcome.fallback


@pytest.mark.parametrize(
    "name", ["integrated", "lbb", "state-space-production", "interacting-production"]
)
def test_without_jax_its_methods_give_a_clear_error(without_jax, name, capsys):
    assert method.main([name, *method.methods()[name].example.split()]) == 1
    assert "needs the library JAX" in capsys.readouterr().err


def test_a_route_that_was_asked_for_is_no_fall():
    outcome = closure(replace(LIFE, route="lbspr"))
    assert outcome.status == "overfished" and outcome.fallback is None


def test_a_route_that_leads_with_a_failed_check_does_not_say_that_they_passed():
    outcome = closure(replace(LIFE, route="lbspr", maturity_length=None))
    assert (
        "check" in outcome.routes[-1].reason
        and "No length at maturity" in outcome.routes[-1].reason
    )
    assert "passed" not in outcome.routes[-1].reason

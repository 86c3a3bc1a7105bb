import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment.identification import fst, morphometric_stocks
from tests.assessment import simulated_tables as simulated


@pytest.mark.parametrize("flags", ["--column population=Locality --ignore Patch", ""])
def test_snails(method, reference, flags):
    found = method(f"fst {reference}/public/snail-genotypes.csv {flags}")
    assert (found["fst"], found["fis"]) == approx((0.540894, 0.815469), abs=1e-6)
    assert ("Patch is left out" in found["notes"]) == (not flags)


@pytest.mark.long
def test_a_known_fst_is_recovered_and_one_stock_is_not_split():
    apart = fst(simulated.genotypes(1, 0.1, populations=6, loci=30), permutations=399)
    assert apart.fst_low < 0.1 < apart.fst_high and apart.p == 1 / 400
    assert (len(apart.table), (apart.table["p_adjusted"] < 0.05).all()) == (15, True)
    chances = [fst(simulated.genotypes(seed, 1e-6), permutations=99).p for seed in range(20)]
    assert sum(p <= 0.05 for p in chances) <= 3


def test_fixed_differences_give_one():
    table = pd.DataFrame({"population": list("aaabbb"), "x": ["1/1"] * 3 + ["2/2"] * 3})
    assert (fst(table).fst, fst(table).fis) == (approx(1), None)


@pytest.mark.parametrize("written", ["0{}0{}", "{}0{}", "10{}10{}", "{} | {}"])
def test_every_way_of_writing_genotypes_gives_the_same(method, written):
    table = simulated.genotypes(2, 0.05)
    table.iloc[3, 1] = "0/0"
    other = table.map(lambda cell: written.format(*cell.split("/")) if "/" in cell else cell)
    other.iloc[3, 1] = ""
    assert method("fst {table}", table=other)["fst"] == approx(fst(table).fst)


def test_a_slip_in_a_locus_is_named(method):
    table = simulated.genotypes(2, 0.05)
    table.iloc[3, 2] = "2/"
    assert "Row 5, column locus_2" in method("fst {table}", table=table)["error"]


def test_groups_of_different_shape_separate():
    found = morphometric_stocks(simulated.body_shapes(1, shape_gap=0.1))
    # The gap is about three SDs, which misplaces 7 % at best.
    assert found.separate and found.accuracy == approx(0.93, abs=0.07)
    assert found.loadings.set_index("measurement")["axis_1"].abs().idxmax() == "head"


def test_groups_that_differ_only_in_size_do_not_separate():
    found = [morphometric_stocks(simulated.body_shapes(seed, size_gap=0.6)) for seed in range(12)]
    assert not any(each.separate for each in found)
    assert np.mean([each.accuracy for each in found]) < 0.58
    assert "differ much in size" in found[0].warnings[0]

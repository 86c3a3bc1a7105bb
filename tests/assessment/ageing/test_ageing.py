import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment.ageing import age_agreement, age_length_key
from assessment.errors import UnsuitableDataError


def test_alewife(method, reference):
    found = method(f"age-agreement {reference}/public/alewife-ages.csv")
    assert (found["agreement"], found["cv"]) == (approx(58.7, abs=0.05), approx(12.54, abs=0.005))
    assert "differ systematically" in found["notes"]


def test_agreement_by_hand(method):
    table = pd.DataFrame(
        {"id": range(5), "length": 30, "a": [0, 2, 4, 3, 1], "b": [0, 2, 6, 5, None]}
    )
    found = method("age-agreement {table}", table=table)
    assert (found["n"], found["agreement"], found["ape"]) == (4, 50, approx((20 + 25) / 4))
    assert found["cv"] == approx(2**0.5 * found["ape"])
    # Two fish read older by two years, and none younger: χ² is 2 on 1, or unpooled on 2, degrees.
    assert (found["symmetry_p"], found["bowker_p"]) == approx((0.1573, 0.3679), abs=1e-4)


def test_perfect_agreement_is_no_error():
    found = age_agreement([[1, 1, 1], [3, 3, 3]])
    assert (found.agreement, found.cv, found.symmetry_p) == (100, 0, 1)


def test_snapper(method, reference):
    table = pd.DataFrame(
        method(f"age-length-key {reference}/public/snapper-age-length.csv")["table"]
    )
    rows = table.set_index("age").loc[4:7]
    assert list(rows["proportion"]) == approx([0.0213, 0.1624, 0.0926, 0.1533], abs=6e-5)
    assert list(rows["proportion_se"]) == approx([0.0056, 0.0157, 0.0158, 0.0185], abs=6e-5)


def test_the_key_weighs_classes_by_the_measured_fish_not_the_aged():
    found = age_length_key(
        [10, 10, 10, 20, 20, 21], [1, 2, None, 3, None, None], [3, 1, 76, 4, 6, 10]
    )
    assert list(found.table["catch"]) == approx([60, 20, 20])
    assert "10.0 % of the fish are in classes with no aged fish" in found.warnings[0]
    with pytest.raises(UnsuitableDataError, match="no aged fish"):
        age_length_key([10, 20], [1, None])


def test_the_table_feeds_the_age_vpa(method):
    fish = pd.DataFrame({"length": [10, 20, 30], "age": [1, 2, 3], "count": [60, 30, 10]})
    years = pd.concat(fish.assign(year=year) for year in (2020, 2021, 2022))
    key = method("age-length-key {fish} --total-catch 1000,1000,2000", fish=years)
    vpa = method("age-vpa {key} --m 0.2 --terminal-f 0.5", key=pd.DataFrame(key["table"]))
    assert vpa["table"][-1]["recruits"] == approx(1200 * 0.7 / 0.5 / (1 - np.exp(-0.7)))

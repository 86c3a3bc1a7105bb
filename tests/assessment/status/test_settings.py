import json

import pytest

from assessment.errors import InputError
from assessment.status import Settings


def test_settings_survive_json():
    settings = Settings(linf=23.1, k=0.59, seasonal=True, seed=7, sources={"linf": "Otoliths"})
    assert Settings.from_dict(json.loads(json.dumps(settings.to_dict()))) == settings


def test_a_change_of_selectivity_is_one_year_or_several():
    settings = Settings(selection_change={"trawl": 2015, "net": [2018, 2012]}, steepness=1)
    assert settings.selection_change == {"trawl": (2015,), "net": (2012, 2018)}
    assert Settings.from_dict(json.loads(json.dumps(settings.to_dict()))) == settings


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"growth": "guess"}, "--growth"),
        ({"linf": 30}, "both --linf and --k"),
        ({"natural_mortality": 0}, "--natural-mortality"),
        ({"maturity_length": float("nan")}, "--maturity-length"),
        ({"maturity_length": 20, "maturity_length_95": 18}, "--maturity-length-95"),
        ({"temperature": 82}, "--temperature"),
        ({"moving_average": 4}, "--moving-average"),
        ({"bootstrap": -1}, "--bootstrap"),
        ({"healthy_spr": 0.1}, "status limits"),
        ({"route": "best"}, "--route"),
        ({"m_cv": -0.1}, "--m-cv"),
        ({"linf_cv": 5}, "--linf-cv"),
        ({"selection": {"trawl": "flat"}}, "--selection"),
        ({"linf": 30, "k": 0.5, "natural_mortality": 1, "m_over_k": 1.5}, "--m-over-k"),
        ({"steepness": 0.2}, "--steepness"),
        ({"start_depletion": 1.1}, "--start-depletion"),
        ({"selection_change": {"trawl": "soon"}}, "--selection-change for trawl"),
        ({"mortality": 1}, "Unknown settings: mortality"),
    ],
)
def test_an_impossible_setting_is_named(values, message):
    with pytest.raises(InputError, match=message):
        Settings.from_dict(values)

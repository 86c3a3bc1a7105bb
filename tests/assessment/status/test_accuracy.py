import pytest

from assessment.status import Settings, assess_stock
from tests.assessment.status.scoring import reference_cases, score, summarise


@pytest.mark.long
def test_the_reference_stocks_meet_the_accuracy_targets(simulated_reference):
    scores = []
    for lengths, truth in reference_cases(simulated_reference):
        settings = Settings(
            natural_mortality=truth["m"], maturity_length=truth["maturity_length"], bootstrap=40
        )
        scores.append(score(assess_stock(lengths, settings), truth))
    found = summarise(scores)

    assert found["stocks"] == 30
    assert found["linf error"] <= 0.025 and found["k error"] <= 0.06 and found["z error"] <= 0.09
    assert found["spr error"] <= 0.05 and abs(found["spr bias"]) < 0.03
    assert found["right class"] >= 27 and found["overfished called healthy"] == 0
    assert min(found[f"{name} covered"] for name in ("linf", "k", "spr")) >= 25

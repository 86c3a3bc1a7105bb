import io

import pandas as pd
import pytest
from django.core.management import call_command

from server.fieldwork.models import Catch, CentreDay
from tests.processes import Installation
from tests.server.loading.files import LANDINGS, day_rows


def test_the_reference_survey_is_stored_whole(db, simulated_reference):
    survey, output = simulated_reference / "survey", io.StringIO()
    call_command("load", "centres", survey / "centres.csv", stdout=output)
    for _ in range(2):
        flags = ("--approve", "--add-missing")
        call_command("load", "landings", survey / "landings.csv", *flags, stdout=output)
    table = pd.read_csv(survey / "landings.csv")
    kg = table["weight_kg"].fillna(table["baskets"] * table["basket_kg"])
    assert sum(Catch.objects.values_list("kg", flat=True)) == pytest.approx(kg.sum(), rel=1e-12)
    assert CentreDay.objects.usable().count() == len(table.groupby(["date", "centre"]))
    assert output.getvalue().endswith("Nothing was changed.\n")


@pytest.mark.sqlite_only
def test_a_mistake_gives_a_message_and_no_traceback(tmp_path):
    path = tmp_path / "landings.csv"
    path.write_text(LANDINGS + day_rows(day="03/04/2024"))
    result = Installation(tmp_path / "home").run("load", "landings", path, check=False)
    assert (result.returncode, result.stdout) == (1, "")
    assert "landings.csv, row 2, column 'date'" in result.stderr
    assert "--date-order" in result.stderr
    assert "Traceback" not in result.stderr

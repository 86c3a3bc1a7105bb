"""Files of closed days, and files of centres that name their own months."""

from datetime import date

import pytest

from assessment.readers import FileError
from server.access.roles import Role
from server.frame.models import Closure, Placement
from server.loading.models import Upload
from server.loading.uploads import undo, uploads_for
from tests.server.builders import make_user
from tests.server.landings.steps import estimate
from tests.server.loading.files import LANDINGS, day_rows, load_text, refusal

HEADER = "zone,first_day,last_day,reason\n"
BAN = HEADER + "north,2024-01-22,2024-02-10,Ban\n"
CENTRES = "state,district,zone,centre,stratum,first_month,last_month\n"


def landed_kg():
    return estimate("--by", "zone").set_index("zone").loc["North", "landings_kg"]


def test_closed_days_leave_the_estimate_once_and_return_when_undone(coast):
    load_text("landings", LANDINGS + day_rows(), approve=True)
    whole_month = landed_kg()
    outcome = load_text("closed-days", BAN)
    assert outcome.done == "1 closure added" and "This moves estimated" in outcome.notes[0]
    assert landed_kg() == pytest.approx(whole_month * 21 / 31)
    assert not load_text("closed-days", BAN).changed
    undo(Upload.objects.first(), None, "Another zone's ban")
    assert landed_kg() == pytest.approx(whole_month)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("Nowhere,2024-06-01,2024-06-02,Ban", "not a zone of the frame"),
        ("South,2024-06-02,2024-06-01,Ban", "before the first"),
        ("South,2024-06-01,2042-06-30,Ban", "within a year"),
        ("South,2024-06,2024-07,Ban", "Give the day too"),
        ("South,2024-06-01,2024-06-02,", "reason is missing"),
    ],
)
def test_a_faulty_row_is_named_and_nothing_is_loaded(coast, row, said):
    problem = refusal("closed-days", f"{BAN}{row}\n").problems[0]
    assert problem.row == 3 and said in problem.message


def test_a_supervisor_closes_and_undoes_only_their_own_zones(coast):
    southern = make_user(Role.SUPERVISOR, coast.south)
    with pytest.raises(FileError, match="not one of your zones"):
        load_text("closed-days", BAN, user=southern)
    load_text("closed-days", BAN)
    assert Closure.objects.get().zone == coast.north and not uploads_for(southern).exists()


def test_a_centre_has_the_places_that_its_rows_give_it(db):
    text = CENTRES + "S,D,B,Pier,minor,2024-07,2024-09\nS,D,A,Pier,major,,2024-03\n"
    load_text("centres", text)
    found = Placement.objects.order_by("first_month").values_list("zone__name", "last_month")
    assert list(found) == [("A", date(2024, 3, 1)), ("B", date(2024, 9, 1))]
    assert not Placement.objects.in_month(date(2024, 5, 1)).exists()
    assert not load_text("centres", text).changed
    assert "same months" in str(refusal("centres", text.replace("2024-07", "2024-03")))

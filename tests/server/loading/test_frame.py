from datetime import date

import pytest

from server.common.months import this_month
from server.frame.models import Centre, Gear, Placement, Species
from server.jobs.models import Job
from server.loading.kinds import KINDS
from server.site.read_options import ReadOptionsForm
from tests.server.loading.files import LANDINGS, day_rows, everything_stored, load_text, refusal

pytestmark = pytest.mark.django_db

HEADER = "state,district,zone,centre,stratum\n"
FRAME = HEADER + "S,D,Z,A,major\nS,D,Z,B,minor\n"
LATER_FRAME = HEADER + "S,D,Z,A,major\nS,D,Z,B,Major\nS,D,Z,C,minor\n"
JANUARY = date(2024, 1, 1)


def frame_in(month):
    return sorted(Placement.objects.in_month(month).values_list("centre__code", "stratum"))


def test_gears_bring_local_names():
    load_text("gears", "code,name,local names\nRS,Ring seine,Choodavala; ചൂടവല\nOTB,Trawl,\n")
    names = dict(Gear.objects.values_list("code", "local_names"))
    assert names == {"RS": ["Choodavala", "ചൂടവല"], "OTB": []}


@pytest.fixture
def surveyed():
    load_text("centres", FRAME)
    load_text("landings", LANDINGS + day_rows("B"), approve=True, add_missing=True)


def test_the_templates_load_in_order_and_only_once():
    for name, kind in KINDS.items():
        assert load_text(name, kind.template).changed
    before = everything_stored()
    for name, kind in KINDS.items():
        assert not load_text(name, kind.template).changed
    assert everything_stored() == before


def test_a_frame_without_records_is_simply_mended():
    load_text("centres", FRAME)
    load_text("centres", LATER_FRAME)
    assert frame_in(JANUARY) == [("A", "major"), ("B", "major"), ("C", "minor")]


def test_a_surveyed_month_keeps_its_frame(surveyed):
    outcome = load_text("centres", LATER_FRAME)
    assert outcome.counts == {"centres added": 1, "centres moved": 1, "centres already stored": 1}
    assert frame_in(JANUARY) == [("A", "major"), ("B", "minor")]
    assert frame_in(this_month()) == [("A", "major"), ("B", "major"), ("C", "minor")]
    assert not load_text("centres", LATER_FRAME).changed
    assert "--from-month 2024-01" in str(refusal("landings", LANDINGS + day_rows("C")))


def test_from_month_moves_the_records_too(surveyed):
    load_text("centres", LATER_FRAME, from_month=JANUARY)
    assert frame_in(date(2023, 12, 1)) == [("A", "major"), ("B", "minor")]
    assert Centre.objects.get(code="B").centre_days.get().stratum == "major"
    assert not load_text("centres", LATER_FRAME, from_month=JANUARY).changed


def test_a_centre_missing_from_the_file_stays_and_is_named(surveyed):
    outcome = load_text("centres", HEADER + "S,D,Z,A,major\n")
    assert len(frame_in(this_month())) == 2
    assert "still counted in their zones: B." in outcome.notes[0]


def test_a_surveyed_zone_keeps_its_district(surveyed):
    assert "past totals" in str(refusal("centres", FRAME.replace(",D,", ",E,")))


def test_a_code_list_updates_but_never_empties():
    load_text("species", "code,name,group,lmax\nSAR,Sardine,Pelagic,23\n")
    load_text("species", "code,name,group\nsar,,Clupeids\n")
    sardine = Species.objects.get()
    assert (sardine.name, sardine.group, sardine.max_length_cm) == ("Sardine", "Clupeids", 23)
    assert [each.group for each in sardine.history.all()] == ["Clupeids", "Pelagic"]
    assert Job.objects.filter(kind="regroup").exists()


def test_a_code_too_long_for_the_database_is_refused():
    assert "row 2, column 'code'" in str(refusal("gears", f"code,name\n{'G' * 61},Net\n"))


def test_the_forms_options_reach_the_reader():
    form = ReadOptionsForm({"columns": "code=Kode; name = Nama", "fill_down": "name"})
    assert form.is_valid()
    outcome = load_text("gears", "Kode,Nama\nG,Jaring\nH,\n", options=form.options())
    assert outcome.sample == [["2", "G", "Jaring"], ["3", "H", "Jaring"]]
    assert not ReadOptionsForm({"columns": "Kode"}).is_valid()

import pytest

from field_app.storage import programme


def codes(store, text, usual=()):
    return [row["code"] for row in store.lists.search("species", text, usual)]


def download(store, kind, *rows):
    store.lists.apply({"name": kind, "kind": kind, "digest": "new", "rows": rows})


@pytest.mark.parametrize("text", ["hil", "HILSA", "ইলিশ", "పుల", "ilisha tenu", " shad "])
def test_a_species_is_found_by_any_of_its_names(store, text):
    assert codes(store, text) == ["HIL"]


def test_usual_species_come_first_then_the_closest_names(store):
    download(store, "species", {"code": "ZZZ", "name": "Mackerel"})
    assert codes(store, "mackerel") == ["ZZZ", "COM", "RAG"]
    assert codes(store, "mackerel", ["SIP", "RAG"]) == ["RAG", "ZZZ", "COM"]


@pytest.mark.parametrize("text", ["%", "_", "'", "\\"])
def test_search_text_is_never_a_pattern(store, text):
    assert codes(store, text) == []


def test_codes_that_look_like_numbers_stay_text(store):
    download(store, "species", {"code": "NAN"}, {"code": "INF"})
    download(store, "gears", {"code": "03.10", "name": "Ten"}, {"code": "3.1", "name": "One"})
    assert codes(store, "nan") == ["NAN"]
    assert store.lists.get("gears", "03.10")["name"] == "Ten"


def test_a_retired_or_dropped_code_still_names_old_records(store):
    download(store, "species", {"code": "HIL", "name": "Hilsa shad", "retired": True})
    store.lists.drop("species")
    assert codes(store, "hilsa") == []
    assert store.lists.get("species", "HIL")["name"] == "Hilsa shad"
    assert store.lists.get("species", "BUC")["name"] == "Bombay duck"


def test_a_redrawn_programme_keeps_the_days_already_begun(store, uuid):
    download(store, "visits", {"uuid": "new", "centre": "Practice Jetty", "date": "2025-02-20"})
    states = [(item.date, item.state) for item in programme.items(store.database)]
    assert states == [("2025-02-14", "in progress"), ("2025-02-20", "to do")]


def test_a_part_of_an_unknown_kind_is_left_for_a_newer_app(store):
    download(store, "tides", {"high": "06:00"})
    assert "tides" not in store.lists.digests()

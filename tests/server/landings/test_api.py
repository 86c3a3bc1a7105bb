import pytest

from server.frame.models import Species, Zone
from server.landings.models import ApiToken
from server.landings.releases import release_month
from server.landings.tokens import issue_token
from tests.server.builders import make_tablet, make_zone
from tests.server.landings.steps import JANUARY, run_estimates, set_catch, sign_in


def get(client, token, address="/api/v1/estimates?by=zone"):
    return client.get(address, headers={"Authorization": f"Bearer {token}"})


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(db, client):
    sign_in(client, "statistician")
    token = client.post("/admin/api-tokens/", {"name": "Ministry"}).context["issued"]
    assert token not in client.get("/admin/api-tokens/").text + str(ApiToken.objects.values())
    assert get(client, token).status_code == 200
    client.post(f"/admin/api-tokens/{ApiToken.objects.get().pk}/revoke/")
    assert get(client, token).status_code == 401


@pytest.mark.parametrize("address", ["/api/v1/estimates", "/api/v1/releases"])
def test_neither_a_session_nor_a_tablets_token_will_do(coast, client, address):
    assert sign_in(client, "administrator").get(address).status_code == 401
    assert get(client, make_tablet(coast.north).token, address).status_code == 401


def test_pages_hold_every_row_once_with_null_for_unknown(survey, client):
    make_zone("Unvisited")
    release_month(JANUARY, None)
    token, address, rows = issue_token("x", None), "/api/v1/estimates?by=zone&page_size=2", []
    while address:
        answer = get(client, token, address).json()
        address, rows = answer["next"], rows + answer["results"]
    assert [(row["zone"], row["landings_kg"]) for row in rows] == [
        ("North", 44_640),
        ("South", 62 * 3200),
        ("Unvisited", None),
    ]
    [release] = get(client, token, "/api/v1/releases").json()["results"]
    assert (release["month"], release["number"]) == ("2024-01", 1)


def test_provisional_figures_need_their_own_permission(survey, client):
    release_month(JANUARY, None)
    set_catch(survey.days[0], 400)
    run_estimates()
    plain, trusted = issue_token("x", None), issue_token("y", None, sees_provisional=True)
    latest = "/api/v1/estimates?zone=North&source=latest"
    assert get(client, plain).json()["results"][0]["landings_kg"] == 44_640
    assert get(client, plain, latest).status_code == 403
    [row] = get(client, trusted, latest).json()["results"]
    assert (row["landings_kg"], row["status"]) == (81_840, "provisional")


def test_a_bad_question_is_a_400(db, client):
    answer = get(client, issue_token("x", None), "/api/v1/estimates?by=port")
    assert (answer.status_code, "port" in answer.json()["detail"]) == (400, True)


@pytest.mark.parametrize(
    ("address", "wrong", "meant"),
    [
        ("estimates?zone=Nroth", "Nroth", "North"),
        ("estimates?state=state+1", "state 1", "State 1"),
        ("estimates?species=oil+sardin", "oil sardin", "SAR"),
        ("estimates?gear=TRAWLS", "TRAWLS", "TRAWL"),
        ("estimates?group=pelagics", "pelagics", "pelagic"),
        ("estimates?by=zones", "zones", "zone"),
        ("estimates?speceis=SAR", "speceis", "species"),
        ("releases?pagesize=1", "pagesize", "page_size"),
        ("estimate", "estimate", "/api/v1/estimates"),
        ("releases/", "releases/", "/api/v1/releases"),
    ],
)
def test_a_misspelling_is_named_with_what_was_meant(survey, client, address, wrong, meant):
    answer = get(client, issue_token("x", None), f"/api/v1/{address}")
    assert answer.status_code == (400 if "?" in address else 404)
    assert wrong in answer.json()["detail"]
    assert answer.json()["near_matches"][0] == meant


def test_a_filter_given_twice_is_not_half_ignored(survey, client):
    answer = get(client, issue_token("x", None), "/api/v1/estimates?zone=North&zone=South")
    assert answer.status_code == 400


def test_released_figures_answer_to_the_names_that_they_had(survey, client):
    release_month(JANUARY, None)
    Zone.objects.filter(name="North").update(name="Northern")
    Species.objects.update(group="small pelagics")
    answer = get(client, issue_token("x", None), "/api/v1/estimates?zone=North&group=pelagic")
    assert answer.json()["results"][0]["landings_kg"] == 44_640


def test_the_schema_names_every_key(survey, client):
    schema = client.get("/api/v1/schema?format=json").json()
    assert schema["paths"]["/api/v1/estimates"]["get"]["security"] == [{"apiToken": []}]
    keys = schema["components"]["schemas"]["Figure"]["properties"]
    token = issue_token("x", None, sees_provisional=True)
    for measure in ("landings", "effort", "catch_rate"):
        answer = get(client, token, f"/api/v1/estimates?by=gear&source=latest&measure={measure}")
        assert set(answer.json()["results"][0]) <= set(keys)

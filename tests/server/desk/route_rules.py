"""Who may use each route. An argument such as `#tablet` stands for the id of a zone's tablet."""

from typing import NamedTuple

ANYONE = {"anyone"}
NOBODY = set()
ADMIN = {"administrator"}
SIGNED_IN = ADMIN | {"supervisor", "statistician", "scientist", "viewer"}
READERS = SIGNED_IN - {"viewer"}
ORGANISERS = ADMIN | {"supervisor", "statistician"}
REVIEWERS = ADMIN | {"supervisor"}
STATISTICIANS = ADMIN | {"statistician"}
SCIENTISTS = ADMIN | {"scientist"}


class Rule(NamedTuple):
    who: set
    args: tuple


RULES = {}


def allow(who, names, *args):
    RULES.update({name: Rule(who, args) for name in names.split()})


def table(app, model, readers, editors=NOBODY):
    name = f"admin:{app}_{model}"
    allow(readers, f"{name}_changelist")
    allow(readers, f"{name}_change {name}_history", f"#{model}")
    allow(editors, f"{name}_add")
    allow(NOBODY, f"{name}_delete", f"#{model}")


allow(ANYONE, "root health schema admin:login sync:enrol")
allow({"tablet"}, "sync:upload sync:reconcile sync:download sync:fetch")
allow({"api"}, "landings:api_estimates landings:api_releases publishing:api_centre_days")
allow({"api"}, "publishing:api_centres publishing:api_species publishing:api_gears")
allow({"api"}, "publishing:api_stocks")
allow(ANYONE, "admin_password_reset publishing:public")
allow(ANYONE, "new_password", "MQ", "a-token")
allow(ANYONE, "publishing:public_file", "months", "csv")
allow(SIGNED_IN, "publishing:overview publishing:bulletins")
allow(SIGNED_IN, "publishing:bulletin publishing:draft", "2024", "html")
allow(SIGNED_IN - {"supervisor"}, "publishing:edition", "2024", "1", "html")
allow(STATISTICIANS, "publishing:issue", "2024")
allow(READERS, "publishing:records desk:blank_form")
allow(READERS, "desk:visit_form", "#visit")
allow(ORGANISERS, "desk:visit", "#visit")
allow(ORGANISERS, "review:paper loading:earlier")
allow(ORGANISERS, "loading:undo", "#upload")
allow(STATISTICIANS, "desk:names")
allow(STATISTICIANS, "desk:name", "merge-species")
allow(ADMIN, "publishing:office")

allow(SIGNED_IN, "admin:index admin:logout admin:jsi18n admin:search")
allow(SIGNED_IN, "admin:password_change admin:password_change_done")
allow(SIGNED_IN, "admin:app_list", "frame")
table("jobs", "job", ORGANISERS)
for name in ("zone", "placement", "closure"):
    table("frame", name, SIGNED_IN)
for name in ("species", "gear"):
    table("frame", name, SIGNED_IN, STATISTICIANS)
for name in ("enumerator", "tablet", "programme", "visit"):
    table("programme", name, READERS)
for name in ("centreday", "tally", "boat", "catch", "lengthsample", "document"):
    table("fieldwork", name, READERS)

allow(ORGANISERS, "desk:retry_all_jobs")
allow(ORGANISERS, "desk:retry_job", "#job")
allow(ORGANISERS, "loading:uploads desk:add_enumerator desk:import_file frame:closures")
allow(ORGANISERS, "loading:upload loading:template", "landings")
allow(ORGANISERS, "desk:enumerator desk:leave desk:issue_code", "#enumerator")
allow(ORGANISERS, "desk:revoke", "#tablet")
allow(ORGANISERS, "frame:reopen", "#closure")
allow(ORGANISERS, "desk:publish_month", "2024-01")
allow(ORGANISERS, "desk:assign", "#programme")
allow(READERS, "desk:enumerators desk:programmes desk:history")
allow(READERS, "desk:programme", "#programme")
allow(STATISTICIANS, "frame:move_centre frame:design")
table("published", "publishedtotal", STATISTICIANS)
allow(ADMIN, "desk:accounts desk:add_account")
allow(ADMIN, "desk:account desk:new_password", "#account")

allow(READERS, "review:queue review:rejected")
allow(READERS, "review:day review:conflict", "#centreday")
allow(REVIEWERS, "review:approve review:assign")
allow(REVIEWERS, "review:decide review:correct review:settle", "#centreday")

allow(SIGNED_IN, "landings:estimates landings:export_csv landings:export_excel")
allow(SIGNED_IN, "landings:months landings:trends landings:earlier_years")
allow(SIGNED_IN, "landings:month", "2024-01")
allow(SIGNED_IN, "landings:release_made", "2024-01", "1")
allow(READERS, "landings:days landings:enumerators")
allow(STATISTICIANS, "landings:tokens")
allow(STATISTICIANS, "landings:release", "2024-01")
allow(STATISTICIANS, "landings:withdraw", "2024-01", "1")
allow(STATISTICIANS, "landings:revoke_token", "#token")

allow(SIGNED_IN, "stocks:stocks stocks:catch_only stocks:size_spectrum")
allow(SIGNED_IN, "stocks:stock", "#stock")
allow(SIGNED_IN, "stocks:run_file", "#run", "report.html")
allow(SCIENTISTS, "stocks:add")
allow(SCIENTISTS, "stocks:change stocks:assess", "#stock")
allow(SCIENTISTS, "stocks:attach", "#stock", "catch_at_age")
allow(SCIENTISTS, "stocks:sign_off stocks:withdraw stocks:repeat", "#run")

allow(SIGNED_IN, "fisheries:fisheries")
allow(SIGNED_IN, "fisheries:fishery fisheries:what_if", "#fishery")
allow(SIGNED_IN, "fisheries:run_file", "#fishery_run", "report.html")
allow(SIGNED_IN, "fisheries:remove_measure", "#measure")
allow(SCIENTISTS, "fisheries:add")
allow(SCIENTISTS, "fisheries:change", "#fishery")
allow(SCIENTISTS, "fisheries:sign_off fisheries:withdraw", "#fishery_run")

allow({"phone"}, "odk:form_list odk:form odk:manifest odk:submission")
allow({"phone"}, "odk:list", "visits.csv")
allow(ORGANISERS, "odk:download_form")
allow(ORGANISERS, "odk:issue_qr_code", "#enumerator")
allow(READERS, "odk:download_submission", "#submission")
allow(ORGANISERS, "odk:try_again", "#submission")

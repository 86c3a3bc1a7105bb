from django.urls import include, path

from server.desk import (
    accounts,
    drawing,
    enumerators,
    history,
    home,
    passwords,
    programme_calendar,
    visits,
)
from server.desk.names.pages import names

_pages = [
    path("jobs/retry/", home.retry_all_jobs, name="retry_all_jobs"),
    path("jobs/<int:pk>/retry/", home.retry_job, name="retry_job"),
    path("enumerators/", enumerators.enumerators, name="enumerators"),
    path("enumerators/add/", enumerators.edit, name="add_enumerator"),
    path("enumerators/<int:pk>/", enumerators.edit, name="enumerator"),
    path("enumerators/<int:pk>/leave/", enumerators.leave, name="leave"),
    path("enumerators/<int:pk>/code/", enumerators.issue_code, name="issue_code"),
    path("enumerators/tablets/<int:pk>/revoke/", enumerators.revoke, name="revoke"),
    path("enumerators/import/", enumerators.import_file, name="import_file"),
    path("programmes/", drawing.programmes, name="programmes"),
    path("programmes/publish/<str:month>/", drawing.publish_month, name="publish_month"),
    path("programmes/<int:pk>/", programme_calendar.programme, name="programme"),
    path("programmes/<int:pk>/assign/", programme_calendar.assign, name="assign"),
    path("visits/form/", visits.blank_form, name="blank_form"),
    path("visits/<int:pk>/", visits.change, name="visit"),
    path("visits/<int:pk>/form/", visits.blank_form, name="visit_form"),
    path("names/", names, name="names"),
    path("names/<str:task>/", names, name="name"),
    path("accounts/", accounts.accounts, name="accounts"),
    path("accounts/add/", accounts.edit, name="add_account"),
    path("accounts/<int:pk>/", accounts.edit, name="account"),
    path("accounts/<int:pk>/password/", accounts.new_password, name="new_password"),
    path("history/", history.history, name="history"),
]
urlpatterns = [
    # The sign-in page looks for the first of these names.
    path("admin/forgotten/", passwords.Forgotten.as_view(), name="admin_password_reset"),
    path("admin/forgotten/<uidb64>/<token>/", passwords.Reset.as_view(), name="new_password"),
    path("admin/", include((_pages, "desk"))),
    path("", include("server.desk.review.urls")),
]

from django.urls import path

from server.landings import api
from server.landings.views import checks, days, estimates, releases, tokens, trends

app_name = "landings"
urlpatterns = [
    path("admin/estimates/", estimates.estimates, name="estimates"),
    path("admin/estimates/days/", days.days, name="days"),
    path("admin/estimates/export.csv", estimates.export_csv, name="export_csv"),
    path("admin/estimates/export.xlsx", estimates.export_excel, name="export_excel"),
    path("admin/trends/", trends.long_trends, name="trends"),
    path("admin/releases/", releases.months, name="months"),
    path("admin/releases/<str:month>/", releases.month, name="month"),
    path("admin/releases/<str:month>/release/", releases.release, name="release"),
    path("admin/releases/<str:month>/<int:number>/", releases.release_made, name="release_made"),
    path("admin/releases/<str:month>/<int:number>/withdraw/", releases.withdraw, name="withdraw"),
    path("admin/checks/years/", checks.earlier_years, name="earlier_years"),
    path("admin/checks/enumerators/", checks.enumerators, name="enumerators"),
    path("admin/api-tokens/", tokens.tokens, name="tokens"),
    path("admin/api-tokens/<int:pk>/revoke/", tokens.revoke, name="revoke_token"),
    path("api/v1/estimates", api.EstimatesView.as_view(), name="api_estimates"),
    path("api/v1/releases", api.ReleasesView.as_view(), name="api_releases"),
]

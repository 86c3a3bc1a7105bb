from django.urls import path

from server.publishing import api
from server.publishing.views import bulletins, office, overview, records

app_name = "publishing"
urlpatterns = [
    path("admin/overview/", overview.managers, name="overview"),
    path("admin/bulletins/", bulletins.bulletins, name="bulletins"),
    path("admin/bulletins/<int:year>.<str:form>", bulletins.bulletin, name="bulletin"),
    path("admin/bulletins/<int:year>/draft.<str:form>", bulletins.draft, name="draft"),
    path("admin/bulletins/<int:year>/<int:number>.<str:form>", bulletins.edition, name="edition"),
    path("admin/bulletins/<int:year>/issue/", bulletins.issue, name="issue"),
    path("admin/records/", records.records, name="records"),
    path("admin/office/", office.office, name="office"),
    path("public/", overview.public, name="public"),
    path("public/<slug:name>.<slug:form>", overview.public_file, name="public_file"),
    path("api/v1/centre-days", api.CentreDaysView.as_view(), name="api_centre_days"),
    path("api/v1/centres", api.CentresView.as_view(), name="api_centres"),
    path("api/v1/species", api.CodesView.as_view(list_name="species"), name="api_species"),
    path("api/v1/gears", api.CodesView.as_view(list_name="gears"), name="api_gears"),
    path("api/v1/stocks", api.StocksView.as_view(), name="api_stocks"),
]

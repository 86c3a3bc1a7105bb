"""Each app spells out its own paths in its `urls` module."""

from importlib.util import find_spec

from django.conf import settings
from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView

handler404 = "server.site.errors.not_found"
handler500 = "server.site.errors.server_error"
urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index"), name="root"),
    path("api/v1/schema", SpectacularAPIView.as_view(), name="schema"),
    *(
        path("", include(f"{app}.urls"))
        for app in settings.CATCHBOOK_APPS
        if find_spec(f"{app}.urls")
    ),
    path("admin/", admin.site.urls),
]

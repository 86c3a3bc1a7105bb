"""The admin site."""

from typing import Any

from django.core.paginator import InvalidPage
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.module_loading import import_string
from unfold.sites import UnfoldAdminSite

HOME_VIEW = "server.desk.home.home"
# Routes that no page needs, and that look rows up in ways of their own.
UNUSED = ("autocomplete", "view_on_site")


class CatchbookSite(UnfoldAdminSite):
    def get_urls(self) -> list[Any]:
        return [each for each in super().get_urls() if getattr(each, "name", "") not in UNUSED]

    def search(self, request: HttpRequest, extra_context: Any = None) -> Any:
        try:
            return super().search(request, extra_context)
        except InvalidPage as error:
            raise Http404 from error

    def index(
        self, request: HttpRequest, extra_context: dict[str, Any] | None = None
    ) -> HttpResponse:
        return import_string(HOME_VIEW)(request)

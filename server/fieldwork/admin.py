"""The field records as plain, read-only tables. Changes are made on the review pages."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.views.main import ORDER_VAR
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst

from assessment.survey import month_range
from server.access.roles import Ability, can, within_zones
from server.common.errors import Refused
from server.common.months import parse_month, show_month
from server.fieldwork import services
from server.fieldwork.models import Boat, Catch, CentreDay, Document, LengthSample, Tally
from server.fieldwork.positions import raw_without_positions
from server.fieldwork.sync.visibility import documents_for
from server.site.model_admin import RoleAdmin
from server.site.views import user_of


@admin.register(CentreDay)
class CentreDayAdmin(RoleAdmin):
    zone_lookup = "zone"
    list_display = ["date", "centre", "zone", "stratum", "outcome", "state", "enumerator"]
    list_select_related = ["centre", "zone", "enumerator"]
    list_filter = ["state", "outcome"]
    ordering = ["-date"]
    search_fields = ["centre__code", "zone__name"]
    actions = ["approve"]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        # The review page shows the whole day, and its history too.
        return self.history_view(request, object_id)

    def show_history(self, request: HttpRequest, row: CentreDay) -> HttpResponse:
        return redirect("review:day", row.pk)

    def has_review_permission(self, request: HttpRequest) -> bool:
        return can(request.user, Ability.REVIEW)

    @admin.action(description="Approve the selected centre-days", permissions=["review"])
    def approve(self, request: HttpRequest, days: QuerySet[CentreDay]) -> None:
        waiting = days.filter(state=CentreDay.State.WAITING)
        try:
            count = services.approve(
                within_zones(waiting, request.user, Ability.REVIEW), user_of(request)
            )
        except Refused as refusal:
            self.message_user(request, str(refusal), "error")
        else:
            self.message_user(request, f"Approved: {count}. Only waiting days are approved here.")


class MonthFilter(admin.SimpleListFilter):
    """One month at a time, the last at first, so that a page costs the same after ten years."""

    title = parameter_name = "month"
    EVERY = "all"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        self.day = model_admin.zone_lookup.removesuffix("__zone")
        self.days = within_zones(CentreDay.objects.all(), request.user, model_admin.view_ability)
        # For each state, since that is how the days are indexed by month.
        by_state = (self.days.filter(state=state).order_by("month") for state in CentreDay.State)
        ends = [day.month for days in by_state for day in (days.first(), days.last()) if day]
        months = month_range(show_month(min(ends)), show_month(max(ends))) if ends else []
        return [*((month, month) for month in reversed(months)), (self.EVERY, "Every month (slow)")]

    def value(self) -> str:
        return super().value() or self.lookup_choices[0][0]

    def choices(self, changelist: Any) -> Iterator[Any]:
        return islice(super().choices(changelist), 1, None)

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() == self.EVERY:
            return queryset
        try:
            month = parse_month(self.value())
        except Refused as refusal:
            raise IncorrectLookupParameters(refusal) from refusal
        days = self.days.filter(state__in=CentreDay.State.values, month=month)
        return queryset.filter(**{f"{self.day}__in": days.values("pk")})


class LargeTableAdmin(RoleAdmin):
    """Finds a page's rows in their own table, and only then fetches what they point to."""

    list_select_related = ()
    list_filter = [MonthFilter]
    show_facets = admin.ShowFacets.NEVER
    related: list[str]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related(*self.related)

    def get_ordering(self, request: HttpRequest) -> list[str]:
        # Among a million ties, SQLite finds the oldest four times as fast as the newest.
        return ["pk" if ORDER_VAR in request.GET else "-pk"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        response = super().changelist_view(request, extra_context)
        context = getattr(response, "context_data", None) or {}
        if "cl" in context:
            [chosen] = context["cl"].filter_specs
            shown = "every month" if chosen.value() == chosen.EVERY else chosen.value()
            context["content_title"] = f"{capfirst(self.opts.verbose_name_plural)} of {shown}"
        return response


@admin.register(Tally)
class TallyAdmin(LargeTableAdmin):
    zone_lookup = "centre_day__zone"
    list_display = ["centre_day", "period", "gear", "boats_landed"]
    sortable_by = ["boats_landed"]
    related = ["centre_day__centre", "gear"]


@admin.register(Boat)
class BoatAdmin(LargeTableAdmin):
    zone_lookup = "tally__centre_day__zone"
    list_display = ["centre_day", "tally", "boat", "crew", "hours_fished"]
    sortable_by = ["crew", "hours_fished"]
    related = ["tally__centre_day__centre", "tally__gear"]

    @admin.display(description="Centre-day")
    def centre_day(self, boat: Boat) -> CentreDay:
        return boat.tally.centre_day


@admin.register(Catch)
class CatchAdmin(LargeTableAdmin):
    zone_lookup = "boat__tally__centre_day__zone"
    list_display = ["centre_day", "boat", "species", "kg", "price_per_kg"]
    sortable_by = ["kg", "price_per_kg"]
    related = ["boat__tally__centre_day__centre", "species"]

    @admin.display(description="Centre-day")
    def centre_day(self, catch: Catch) -> CentreDay:
        return catch.boat.tally.centre_day


@admin.register(LengthSample)
class LengthSampleAdmin(RoleAdmin):
    zone_lookup = "centre_day__zone"
    list_display = ["centre_day", "species", "gear", "boat", "fish_measured", "sample_kg"]
    list_select_related = ["centre_day__centre", "species", "gear"]


@admin.register(Document)
class DocumentAdmin(RoleAdmin):
    list_display = ["received_at", "enumerator", "revision", "outcome", "message"]
    list_select_related = ["tablet__enumerator"]
    list_filter = ["outcome"]
    exclude = ["raw"]
    readonly_fields = ["text"]

    def text(self, document: Document) -> str:
        return raw_without_positions(document.raw)

    @admin.display(ordering="tablet__enumerator")
    def enumerator(self, document: Document) -> str:
        return document.tablet.enumerator.name

    def get_queryset(self, request: HttpRequest) -> QuerySet[Document]:
        return documents_for(request.user).defer("raw")

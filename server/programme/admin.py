from django.contrib import admin

from server.programme.models import Enumerator, Programme, Tablet, Visit
from server.site.model_admin import HistoryAdmin


@admin.register(Enumerator)
class EnumeratorAdmin(HistoryAdmin):
    zone_lookup = "zones"
    fields = list_display = ["name", "active"]
    search_fields = ["name"]


@admin.register(Tablet)
class TabletAdmin(HistoryAdmin):
    zone_lookup = "enumerator__zones"
    list_display = ["__str__", "enumerator", "device", "last_seen_at", "revoked_at"]


@admin.register(Programme)
class ProgrammeAdmin(HistoryAdmin):
    zone_lookup = "zone"
    list_display = ["__str__", "seed", "allocation", "published_at"]
    list_select_related = ["zone"]


@admin.register(Visit)
class VisitAdmin(HistoryAdmin):
    zone_lookup = "programme__zone"
    list_display = ["date", "centre", "stratum", "enumerator"]
    list_select_related = ["centre", "enumerator"]
    ordering = ["-date"]
    search_fields = ["centre__code"]

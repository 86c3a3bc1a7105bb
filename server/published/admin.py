from django.contrib import admin

from server.access.roles import Ability
from server.published.models import PublishedTotal
from server.site.model_admin import RoleAdmin


@admin.register(PublishedTotal)
class PublishedTotalAdmin(RoleAdmin):
    view_ability = Ability.EDIT_FRAME
    fields = list_display = [
        "area",
        "species",
        "period",
        "landings_kg",
        "processed_kg",
        "unit_assumed",
        "declared_nil",
        "source",
    ]
    list_select_related = ["species"]
    search_fields = ["area", "species__code", "species__name"]

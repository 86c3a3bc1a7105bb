from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from server.access.roles import Ability
from server.jobs.models import Job
from server.jobs.queue import retry
from server.site.model_admin import RoleAdmin


@admin.register(Job)
class JobAdmin(RoleAdmin):
    view_ability = Ability.ORGANISE
    zone_lookup = "zone_id"
    list_display = ["label", "state", "queued_at", "finished_at", "attempts"]
    list_filter = ["state"]
    actions = ["retry_failed"]

    @admin.action(description="Retry the failed ones", permissions=["view"])
    def retry_failed(self, request: HttpRequest, jobs: QuerySet[Job]) -> None:
        self.message_user(request, f"Queued again: {retry(jobs.filter(state=Job.State.FAILED))}.")

"""The list of centre-days to review."""

from collections import defaultdict

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse

from server.access.roles import Ability
from server.desk.review.rejected import unresolved_documents
from server.desk.review.selection import QueueFilter, filters_of
from server.flags.models import Flag
from server.site.views import page, show

PAGE_SIZE = 50


@page(Ability.SEE_RECORDS)
def queue(request: HttpRequest) -> HttpResponse:
    form = QueueFilter(request)
    form.offer_months()
    # Sorting ids alone, and then fetching one page of rows, keeps a long queue quick.
    shown = Paginator(form.days().values_list("pk", flat=True), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    ids = list(shown)
    days = (
        form.days().filter(pk__in=ids).select_related("centre", "zone", "enumerator", "screening")
    )
    kinds = defaultdict(list)
    counted = Flag.objects.filter(centre_day__in=ids).values("centre_day", "kind")
    for row in counted.annotate(count=Count("pk")).order_by("kind"):
        kinds[row["centre_day"]].append((Flag(kind=row["kind"]), row["count"]))
    context = {
        "form": form,
        "page": shown,
        "rows": [(day, sorted(kinds[day.pk], key=lambda each: -each[0].severity)) for day in days],
        "filters": filters_of(request),
        "rejected": unresolved_documents(request).count(),
    }
    return show(request, "review/queue.html", "Review queue", context)

"""Pages for the list of stocks, and for defining one."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from assessment.errors import AssessmentError
from assessment.readers import FileError, Upload
from server.access.roles import Ability
from server.common.errors import Refused
from server.site.forms import posted
from server.site.read_options import ReadOptionsForm
from server.site.views import page, show, user_of
from server.stocks import attachments, services
from server.stocks.chart import status_charts
from server.stocks.forms import CatchAtAgeForm, CatchHistoryForm, SignOffForm, StockForm
from server.stocks.models import Stock
from server.stocks.overview import described, standing, visible
from server.stocks.wording import in_stock_words

# By the stock's field: a title, the form and the reader.
TABLES: dict[str, Any] = {
    "catch_at_age": ("catch at age", CatchAtAgeForm, attachments.attached_catch_at_age),
    "catch_history": (
        "yearly catch and effort",
        CatchHistoryForm,
        attachments.attached_catch_history,
    ),
}


@page(Ability.SEE_FIGURES)
def stocks(request: HttpRequest) -> HttpResponse:
    rows = standing(visible(Stock.objects.all(), request.user), request.user)
    return show(request, "stocks/stocks.html", "Stocks", {"stocks": rows})


@page(Ability.SEE_FIGURES)
def stock(request: HttpRequest, pk: int) -> HttpResponse:
    rows = standing(visible(Stock.objects.filter(pk=pk), request.user), request.user)
    if not rows:
        raise Http404
    runs = visible(rows[0]["stock"].runs.all(), request.user)
    shown = Paginator(runs, 20).get_page(request.GET.get("page"))
    context = rows[0] | {
        "page": shown,
        "runs": described(shown, request.user),
        "form": SignOffForm(),
        "thinned_after_days": settings.THIN_RUNS_AFTER_DAYS,
    }
    if (job := rows[0]["job"]) and job.error:
        context["failure"] = in_stock_words(job.error.splitlines()[-1])
    if latest := rows[0].get("latest"):
        summary = latest["run"].summary
        context["charts"] = status_charts(summary)
        context["to_collect"] = [in_stock_words(remedy) for remedy in summary["to_collect"]]
    return show(request, "stocks/stock.html", str(rows[0]["stock"]), context)


@page(Ability.ASSESS)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    edited = Stock() if pk is None else get_object_or_404(Stock, pk=pk)
    title = "Define a stock" if pk is None else f"Change {edited}"
    form = StockForm(posted(request), edited)
    if form.is_valid():
        reason = form.cleaned_data.get("reason", "Defined")
        try:
            services.save_stock(edited, form.cleaned_data["zones"], user_of(request), reason)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, "Saved.")
            return redirect("stocks:stock", edited.pk)
    return show(request, "stocks/edit.html", title, {"form": form})


@page(Ability.ASSESS)
def attach(request: HttpRequest, pk: int, table: str) -> HttpResponse:
    if table not in TABLES:
        raise Http404
    title, form_class, read = TABLES[table]
    edited = get_object_or_404(Stock, pk=pk)
    if "remove" in request.POST:
        return _attached(request, edited, table, None, f"Removed the table of {title}")
    form = form_class(posted(request), request.FILES or None)
    reading = ReadOptionsForm(posted(request))
    context = {"form": form, "reading": reading, "is_attached": getattr(edited, table)}
    if form.is_valid() and reading.is_valid():
        file = form.cleaned_data.pop("file")
        try:
            content = read(Upload(file.name, file.read()), reading.options(), **form.cleaned_data)
        except FileError as error:
            context["faults"] = error
        except AssessmentError as error:
            form.add_error("file", f"{file.name}: {in_stock_words(str(error))}")
        else:
            return _attached(request, edited, table, content, f"Attached {file.name} as {title}")
    return show(request, "stocks/attach.html", f"Attach {title} to {edited}", context)


def _attached(
    request: HttpRequest, edited: Stock, table: str, content: Any, reason: str
) -> HttpResponse:
    setattr(edited, table, content)
    services.save_stock(edited, edited.zones.all(), user_of(request), reason)
    messages.success(request, f"{reason}.")
    return redirect("stocks:stock", edited.pk)


@page(Ability.ASSESS)
@require_POST
def assess_now(request: HttpRequest, pk: int) -> HttpResponse:
    services.queue_assessment(get_object_or_404(Stock, pk=pk))
    messages.success(request, "Queued. A new run appears only if an input has changed.")
    return redirect("stocks:stock", pk)

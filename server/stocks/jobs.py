"""The jobs that assess stocks. Each stock has its own, so one that fails stops no other."""

from dataclasses import replace
from importlib.metadata import version

from django.db import transaction
from django.utils import timezone

from field_app.rules.protocol import content_hash
from server.stocks.changes import changes_between, summarise
from server.stocks.inputs import gather
from server.stocks.models import Run, Stock
from server.stocks.services import queue_assessment


def find_stocks(species_ids: list[int], zone_id: int | None = None) -> None:
    stocks = Stock.objects.filter(active=True, species__in=species_ids)
    for stock in stocks if zone_id is None else stocks.filter(zones=zone_id):
        queue_assessment(stock)


def assess_stock(stock_id: int) -> None:
    # Late, so that only a worker with a stock to assess pays for the fitting and plotting code.
    from assessment.report import build_report
    from server.stocks.assessing import assess, context_for

    stock = Stock.objects.get(pk=stock_id)
    zones = list(stock.zones.all())
    inputs = gather(stock)
    digest = content_hash([version("catchbook"), inputs])
    last = stock.runs.first()
    if last and last.digest == digest:
        return
    assessment = assess(inputs)
    result = assessment.to_dict()
    summary = summarise(inputs, assessment, result)
    changes = changes_between(last.summary, summary) if last else None
    number = last.number + 1 if last else 1
    context = replace(
        context_for(inputs, assessment),
        changes=changes,
        run_id=str(number),
        made_on=timezone.localdate(),
    )
    report = build_report(assessment, context)
    with transaction.atomic():
        run = stock.runs.create(
            number=number,
            version=result["version"],
            digest=digest,
            summary=summary,
            changes=changes,
        )
        run.zones.set(zones)
        run.store("inputs", inputs)
        run.store("result", result)
        run.store("report", report.to_dict())


def repeat_run(run_id: int) -> None:
    """Assess the stored inputs again, and note whether the answer is still the same."""
    from server.stocks.assessing import assess

    run = Run.objects.get(pk=run_id)
    inputs = run.read("inputs")
    assessment = assess(inputs)
    result = assessment.to_dict()
    if result | {"version": run.version} == run.read("result"):
        finding = "every figure came out exactly the same."
    else:
        changes = changes_between(run.summary, summarise(inputs, assessment, result))
        finding = "the result differs. " + " ".join(changes)
    note = f"Repeated on {timezone.localdate()} with version {result['version']}: {finding}"
    Run.objects.filter(pk=run_id).update(repeat_note=note)

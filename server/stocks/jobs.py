"""The jobs that assess stocks. Each stock has its own, so one that fails stops no other."""

from dataclasses import replace
from importlib.metadata import version

from django.db import transaction
from django.utils import timezone

from field_app.rules.protocol import content_hash
from server.common.errors import Busy
from server.frame.locking import hold_frame
from server.frame.models import Zone
from server.jobs.kinds import FOLLOW_STOCK
from server.stocks.changes import REDEFINED, changes_between, summarise
from server.stocks.inputs import gather
from server.stocks.models import DRAWS, NewData, Run, RunFile, Stock
from server.stocks.overview import merged_species
from server.stocks.pacing import note_new_data, thin_runs
from server.stocks.services import queue_assessment


def find_stocks(species_ids: list[int], zone_id: int | None = None) -> None:
    """A zone's records change all day, so they may wait. A change for every zone does not."""
    stocks = Stock.objects.filter(active=True, species__in=species_ids)
    if zone_id is None:
        for stock in stocks:
            queue_assessment(stock)
    else:
        for stock in stocks.filter(zones=zone_id):
            note_new_data(stock)


def assess_stock(stock_id: int) -> None:
    # Late, so that only a worker with a stock to assess pays for the fitting and plotting code.
    from assessment.fishery import AssessedStock
    from assessment.fishery.storage import stock_to_bytes
    from assessment.report import build_report
    from server.stocks.assessing import findings

    NewData.objects.filter(stock=stock_id).delete()
    stock = Stock.objects.select_related("species").prefetch_related("zones").get(pk=stock_id)
    zone_ids = [zone.pk for zone in stock.zones.all()]
    inputs = gather(stock)
    digest = content_hash([version("catchbook"), stock.species.code, inputs])
    last = stock.runs.first()
    # A withdrawn run can't be signed off again, so the same inputs then make a new one.
    if last and last.digest == digest and not last.withdrawn_at:
        return
    found = findings(inputs)
    summary = summarise(inputs, found)
    changes = None
    if last:
        is_same_stock = last.is_of(stock, merged_species())
        changes = changes_between(last.summary, summary) if is_same_stock else [REDEFINED]
    number = last.number + 1 if last else 1
    context = replace(
        found.context, changes=changes, run_id=str(number), made_on=timezone.localdate()
    )
    report = build_report(found.assessment, context, advice=found.advice)
    draws = stock_to_bytes(AssessedStock.of(found.assessment))
    with transaction.atomic():
        hold_frame()
        if Zone.objects.filter(pk__in=zone_ids).count() < len(zone_ids):
            raise Busy("One of the stock's zones was merged during its assessment.")
        run = stock.runs.create(
            number=number,
            species=stock.species,
            labels={"name": stock.name, "species": stock.species.code, "zones": inputs["zones"]},
            version=found.result["version"],
            digest=digest,
            summary=summary,
            changes=changes,
            may_be_thinned=True,
        )
        run.zones.set(zone_ids)
        run.store("inputs", inputs)
        run.store("result", found.result)
        run.store("report", report.to_dict())
        # They are large, and fisheries use only the latest.
        RunFile.objects.filter(run__stock=stock, name=DRAWS).delete()
        run.files.create(name=DRAWS, packed=draws)
        FOLLOW_STOCK.run(zone_ids=zone_ids)
    thin_runs(stock)


def repeat_run(run_id: int) -> None:
    """Assess the stored inputs again, and note whether the answer is still the same."""
    from server.stocks.assessing import findings

    run = Run.objects.filter(pk=run_id).first()
    if run is None:  # It was thinned out meanwhile.
        return
    inputs = run.read("inputs")
    found = findings(inputs)
    if found.result | {"version": run.version} == run.read("result"):
        finding = "every figure came out exactly the same."
    else:
        changes = changes_between(run.summary, summarise(inputs, found))
        finding = "the result differs. " + " ".join(changes)
    note = f"Repeated on {timezone.localdate()} with version {found.result['version']}: {finding}"
    Run.objects.filter(pk=run_id).update(repeat_note=note)

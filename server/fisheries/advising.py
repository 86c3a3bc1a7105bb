"""From a fishery's inputs to its stored report."""

from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessment import fishery as library
from assessment.fishery.storage import fishery_to_bytes
from assessment.report import build_fishery_report
from assessment.report.fishery import tables, words
from assessment.result import to_plain
from assessment.wording import first_few, percent
from field_app.rules.protocol import content_hash
from server.common.errors import Busy
from server.common.snapshot import snapshot
from server.fisheries import WHAT_IF_DRAWS
from server.fisheries.comparing import compared, tried_again
from server.fisheries.inputs import Inputs, assessed, gather
from server.fisheries.models import Fishery, FisheryFile, FisheryRun
from server.frame.locking import hold_frame
from server.frame.models import Zone
from server.landings.jobs import catch_up
from server.stocks.models import DRAWS, Run

DRAFTS_KEPT = 20


def advise(fishery: Fishery) -> None:
    catch_up(list(fishery.zones.values_list("pk", flat=True)))
    with snapshot():
        inputs = gather(fishery)
        if inputs is None:
            return
        labels = {"name": fishery.name, "zones": sorted(inputs.zones.values())}
        facts = [version("catchbook"), labels, inputs.sources(), inputs.landings, inputs.notes]
        digest = content_hash(to_plain(facts))
        last = fishery.runs.first()
        if last and last.digest == digest and not last.withdrawn_at:
            return
        stocks = {member.name: assessed(member) for member in inputs.members}
    number = last.number + 1 if last else 1
    advice = library.advise_fishery(library.Fishery(stocks, inputs.landings))
    report = build_fishery_report(
        advice,
        name=fishery.name,
        area=first_few(labels["zones"]),
        made=f"Report {number} · {timezone.localdate()}",
        sources=inputs.sources(),
        notes=inputs.notes,
    )
    result = advice.to_dict() | {"sources": inputs.sources()}
    result["warnings"] += inputs.notes
    thin = advice.fishery.thinned(WHAT_IF_DRAWS)
    draws = fishery_to_bytes(thin) if thin.fished else None
    saved = {each.pk: tried_again(thin, each.name, each.rules) for each in fishery.measures.all()}
    with transaction.atomic():
        run = _new_run(
            fishery,
            inputs,
            number=number,
            labels=labels,
            digest=digest,
            summary=summarise(advice, inputs),
        )
        run.store("result", result)
        run.store("report", report.to_dict())
        FisheryFile.objects.filter(run__fishery=fishery, name=DRAWS).delete()
        if draws:
            run.files.create(name=DRAWS, packed=draws)
        for pk, effects in saved.items():
            fishery.measures.filter(pk=pk).update(effects=effects, run_number=number)
        # Locked, so that one which is being signed off just now stays.
        old = fishery.runs.filter(signed_at=None, number__lte=number - DRAFTS_KEPT)
        FisheryRun.objects.filter(pk__in=[each.pk for each in old.select_for_update()]).delete()


def summarise(advice: library.FisheryAdvice, inputs: Inputs) -> dict[str, Any]:
    """What pages and bulletins show. It may be published, so it holds changes and no landings."""
    plan = advice.plan
    headline, tone = words.headline(advice)
    fished = advice.fishery.fished
    return {
        "headline": headline,
        "tone": tone,
        "sentences": [*words.plan_in_words(advice), *_scope(advice)],
        "period": advice.fishery.last_year.period,
        "years": sorted({month.year for month in inputs.months}),
        "worth": words.worth(advice),
        "plan": [
            {
                "gear": gear,
                "effort": words.effort_change(plan.effort[gear]) if gear in plan.effort else "",
                "first_year": words.change_cell(first.value_change),
                "fifth_year": words.change_cell(fifth.value_change),
            }
            for gear, first, fifth in (tables.gear_years(plan) if plan else ())
            if plan
        ],
        "compared": [compared(each) for each in (advice.no_change, plan) if each],
        "gears": list(plan.by_gear) if plan else [],
        "stocks": [stock.species for stock in fished],
        "warnings": [*advice.warnings, *inputs.notes],
        "sources": inputs.sources(),
    }


def _scope(advice: library.FisheryAdvice) -> Iterator[str]:
    if advice.plan:
        yield words.SAFE_MEANS
        if advice.not_assessed_t:
            share = percent(advice.share_assessed["total"])
            yield f"The assessed stocks are {share} of the landings. The rest is left out."


def _new_run(fishery: Fishery, inputs: Inputs, **values: Any) -> FisheryRun:
    hold_frame()
    zones = list(inputs.all_zones)
    runs = [member.run.pk for member in inputs.members if member.run]
    is_whole = Zone.objects.filter(pk__in=zones).count() == len(zones)
    if not is_whole or Run.objects.filter(pk__in=runs).count() < len(runs):
        raise Busy("One of the fishery's zones or runs was removed while its report was made.")
    run = fishery.runs.create(**values)
    run.zones.set(zones)
    run.rests_on.set(runs)
    return run

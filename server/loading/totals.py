"""Loading totals that were published before Catchbook."""

from dataclasses import replace
from datetime import date

import pandas as pd
from simple_history.utils import bulk_create_with_history

from assessment.readers import Problems
from assessment.readers.names import label_key
from assessment.wording import first_few
from server.common.history import save_with_reason
from server.common.months import add_months, this_month
from server.frame.models import Species
from server.jobs.kinds import FIND_STOCKS
from server.jobs.queue import queue
from server.loading import codes
from server.loading.checks import check_text
from server.loading.request import Outcome, Request
from server.published.areas import Areas
from server.published.models import WHOLE_COUNTRY, PublishedTotal


def load_totals(request: Request, frame: pd.DataFrame, outcome: Outcome) -> None:
    problems = request.problems()
    totals = _totals(request, frame, problems, outcome)
    stored = {_key(each): each for each in PublishedTotal.objects.all()}
    new = []
    changed = []
    seen = set()
    for row, total in zip(frame.index, totals, strict=True):
        old = stored.get(_key(total))
        if _key(total) in seen:
            problems.add(row, None, f"{total} is there twice, under two names of one species.")
        elif add_months(total.first_month, total.months) > this_month():
            problems.add(row, None, f"{total.period} is not over, so it can have no total yet.")
        elif old is None:
            new.append(total)
        elif total.declared_nil and old.landings_kg:
            continue  # That this file lacks the figure is no reason to lose it.
        elif old.landings_kg != total.landings_kg and not request.replace:
            message = f"{total} is stored already as {old.landings_kg:,.0f} kg, from {old.source}. "
            problems.add(row, None, message + "To correct it, give --replace.")
        elif old.landings_kg != total.landings_kg or old.unit_assumed > total.unit_assumed:
            total.pk = old.pk
            changed.append(total)
        seen.add(_key(total))
    problems.check()

    bulk_create_with_history(
        new, PublishedTotal, 1000, default_user=request.user, default_change_reason=request.reason
    )
    for total in changed:
        save_with_reason(total, request.user, request.reason)
    outcome.count("totals added", len(new))
    outcome.count("totals corrected", len(changed))
    outcome.count("totals already stored", len(totals) - len(new + changed), is_change=False)
    if species_ids := sorted({total.species_id for total in new + changed if total.species_id}):
        queue(FIND_STOCKS, "Find the stocks with published totals", species_ids=species_ids)
    areas = Areas()
    if outside := sorted(
        {each.area for each in totals if each.area and not areas.zones_of(each.area)}
    ):
        outcome.notes.append(
            f"Not the name of a state, district or zone of the frame: {first_few(outside)}. Each "
            "has a trend of its own, which joins the survey's once the frame has that name."
        )


def _key(total: PublishedTotal) -> tuple[object, ...]:
    return total.area, total.species_id, total.first_month, total.months


def _totals(
    request: Request, frame: pd.DataFrame, problems: Problems, outcome: Outcome
) -> list[PublishedTotal]:
    check_text(problems, frame, "area", PublishedTotal, "area")
    # Whoever names the species has asked for it.
    adding = replace(request, add_missing=request.add_missing or bool(request.species))
    species_ids = codes.code_ids(adding, Species, frame["species"], problems, outcome)
    problems.check()
    frame = frame if "declared_nil" in frame else frame.assign(declared_nil=False)
    frame = frame if "processed_kg" in frame else frame.assign(processed_kg=None)
    names = PublishedTotal.objects.order_by().values_list("area", flat=True).distinct()
    spelt = {label_key(name): name for name in names} | {label_key(WHOLE_COUNTRY): ""}
    return [
        PublishedTotal(
            area=spelt.setdefault(label_key(row.area), row.area),
            species_id=species_id or None,
            first_month=date(row.year, row.month, 1),
            months=row.months,
            landings_kg=row.landings_kg,
            processed_kg=None if pd.isna(row.processed_kg) else row.processed_kg,
            unit_assumed=frame.attrs["unit_assumed"],
            declared_nil=row.declared_nil,
            source=request.file_name,
        )
        for row, species_id in zip(frame.itertuples(), species_ids.tolist(), strict=True)
    ]

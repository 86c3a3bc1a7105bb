"""What must hold after every step of an office's work.

A dear check is skipped only when the rows that it reads are as they were when it last passed.
"""

from collections import Counter, defaultdict
from io import BytesIO
from random import Random

from django.db import connection, transaction
from django.http import QueryDict
from pytest import approx

from assessment.readers import FileError
from assessment.survey import estimate_landings
from server.common.errors import Refused
from server.fieldwork.models import Catch, CentreDay
from server.frame.models import Closure, FormerName, Species, Zone
from server.jobs.kinds import ESTIMATE
from server.jobs.models import Job
from server.landings.compute.survey_from_records import read_survey, surveyed_scope
from server.landings.models import Breakdown, Estimate, Release
from server.landings.query.estimate_tables import Figures, Question
from server.publishing.record_files import write_everything
from server.publishing.records import Selection
from server.stocks.models import DRAWS, Run, RunFile, Stock
from server.stocks.overview import statuses
from tests.server.office import by_hand
from tests.server.office.work import Office
from tests.server.publishing.round_trip import empty_the_home, load_download

BY = ("zone", "month", "species")


class CheckedOffice:
    def __init__(self, counts=None):
        self.office = Office()
        self.counts = Counter() if counts is None else counts
        self.passed = {}
        self.figures = {}
        self.released = {}
        self.signed = {}
        self.zoned = zoned_rows()

    def step(self, action, seed):
        """Returns whether it was done, and not refused."""
        self.office.reach = None
        is_done = True
        try:
            getattr(self.office, action)(Random(seed))
        except (Refused, FileError):
            is_done = False
        self.counts[action, is_done] += 1
        if is_done:
            connection.check_constraints()  # As a commit would.
        _run_estimates()
        rows = by_hand.read_rows()
        names = list(FormerName.objects.order_by("pk").values_list("pk", "zone", "species"))
        self.no_other_zone_is_touched(is_done)
        self.no_correction_is_lost()
        self.estimates_are_fresh(rows, names)
        self.releases_stand(rows, names)
        self.sign_offs_stand()
        self.download_loads_back(rows, names)
        return is_done

    def is_new(self, check, *rows):
        is_new = self.passed.get(check) != rows
        self.passed[check] = rows
        self.counts["checks", check] += is_new
        return is_new

    def no_other_zone_is_touched(self, is_done):
        before, self.zoned = self.zoned, zoned_rows()
        touched = {zone_id for zone_id, *_ in before ^ self.zoned}
        if not is_done:
            assert not touched, "A refused step changed something."
        elif self.office.reach is not None:
            assert touched <= self.office.reach

    def no_correction_is_lost(self):
        day = "boat__tally__centre_day"
        fields = day, f"{day}__date", f"{day}__state", f"{day}__exclusion", "kg"
        lines = {pk: rest for pk, *rest in Catch.objects.values_list(*fields)}
        standing = {kg for _, state, _, kg in lines.values() if state != "excluded"}
        for pk, correction in self.office.corrections.items():
            on, _, exclusion, kg = lines[pk]
            assert (on, kg) == (correction.date, correction.kg) and exclusion != "undone"
            assert not correction.wrong & standing, "A weight that was corrected is back."

    def estimates_are_fresh(self, rows, names):
        stored = list(Estimate.objects.filter(is_current=True).order_by("pk").values_list("pk"))
        if self.is_new("stored estimates", stored, names, rows.places, rows.closures):
            self.figures = _by_label(Figures(Question(by=BY)).table())
        assert _kg(self.figures) == approx(by_hand.landings(rows))

    def releases_stand(self, rows, names):
        cells = Breakdown.objects.exclude(estimate__releases=None).order_by("pk")
        stored = defaultdict(list)
        for pk, *row in cells.values_list("estimate__releases", "estimate__coverage", "cells"):
            stored[pk].append([row[0], bytes(row[1])])
        for release in Release.objects.all():
            if release.pk not in self.released:
                month = f"{release.month:%Y-%m}"
                kg = {key: kg for key, kg in by_hand.landings(rows).items() if key[1] == month}
                zones = {each.coverage["zone"] for each in release.estimates.all()}
                self.released[release.pk] = kg, zones, stored[release.pk]
            assert stored[release.pk] == self.released[release.pk][2]
        in_force = list(Release.objects.in_force())
        if self.is_new("releases under every name", names, in_force, rows.places):
            for release in in_force:
                self._check_under_every_name(release)

    def _check_under_every_name(self, release):
        landings, zones, _ = self.released[release.pk]
        month = {"released": True, "first": release.month, "last": release.month}
        assert _kg(_by_label(Figures(Question(by=BY, **month)).table())) == approx(landings)
        species = {code for _, _, code in landings}
        for model, name, labels in ((Zone, "zone", zones), (Species, "species", species)):
            now_called = self.office.now_called[model]
            for asked, now in now_called.items():
                if list(now_called.values()).count(now) == 1:
                    continue  # It has had no other name.
                # Two that were released side by side stay apart, also after their merger.
                meant = {asked} & labels or {each for each in labels if now_called[each] == now}
                expected = sum(kg for key, kg in landings.items() if key[BY.index(name)] in meant)
                found = Figures(Question(only={name: asked}, **month)).sums["total"].sum()
                assert found == approx(expected), f"{release}, asked for as {asked}"

    def sign_offs_stand(self):
        assert not Stock.objects.filter(zones=None).exists()
        for run in Run.objects.signed():
            # The draws are no part of what is signed, and only a stock's last run keeps them.
            signed = RunFile.objects.filter(run=run).exclude(name=DRAWS)
            files = signed.order_by("name").values_list("packed", flat=True)
            content = run.labels, run.summary, [bytes(each) for each in files]
            assert self.signed.setdefault(run.pk, content) == content
        if self.signed:
            assert Run.objects.signed().count() == len(self.signed)
            labels, summary, _ = self.signed[max(self.signed)]
            [published] = statuses(None)
            assert (published["name"], published["status"]) == (labels["name"], summary["status"])

    def download_loads_back(self, rows, names):
        if not (rows.days and self.is_new("download loaded back", rows, names)):
            return
        archive = BytesIO()
        write_everything(archive, "csv", Selection.of(QueryDict(), None))
        with transaction.atomic():
            empty_the_home()
            load_download(archive.getvalue())
            scope = surveyed_scope()
            fresh = _by_label(estimate_landings(read_survey(scope), list(BY))) if scope else {}
            transaction.set_rollback(True)
        assert fresh.keys() == self.figures.keys()
        for key, with_error in fresh.items():
            assert with_error == approx(self.figures[key], nan_ok=True)


def _run_estimates():
    """Just those that were asked for, so that one that was forgotten is found out."""
    while jobs := list(Job.objects.filter(kind=ESTIMATE.name, state="waiting")):
        Job.objects.filter(pk__in=[job.pk for job in jobs]).delete()
        ESTIMATE.run_together([job.arguments for job in jobs])


def zoned_rows():
    days = CentreDay.objects.values_list("zone", "pk", "version", "state", "centre", "date")
    return {*days, *Closure.objects.values_list("zone", "pk")}


def _by_label(table):
    """Landings and their standard error."""
    landed = table[table["landings_kg"] > 0]
    return {(r.zone, r.month, r.species): (r.landings_kg, r.se_kg) for r in landed.itertuples()}


def _kg(figures):
    return {key: kg for key, (kg, _) in figures.items()}

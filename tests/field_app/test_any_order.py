"""Tablets and a supervisor act on one day in random order, against a real server.

Every edit gives the day's one catch a new weight, so a weight names a version. The test keeps its
own list of which weights each was made from.
"""

import json
import os
import random
from contextlib import ExitStack, closing, suppress
from itertools import count

import pytest

from field_app.errors import EntryError
from field_app.network.sync import Client
from field_app.storage import programme
from field_app.storage.backup import back_up, restore
from field_app.storage.store import Store
from server.common.errors import Refused
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay
from server.fieldwork.sync.revisions import settle_conflict

KEY = ("afternoon", "TRAWL", "1")
STEPS = 60
LONG_SEEDS = range(1, int(os.environ.get("CATCHBOOK_ORDERS", "8")))


def line_in(body):
    return body["periods"][0]["tallies"][0]["boats"][0]["catches"][0]


def kg_in(body):
    return line_in(body)["weight_kg"]


class World:
    TABLET = ("edit", "finish", "withdraw", "reopen", "discard", "move", "take", "back_up")
    TABLET += ("restore", "enrol", "edit", "finish", *["sync"] * 5)
    DESK = ("approve", "approve", "correct", "send_back", "exclude", "settle", "settle")

    def __init__(self, tablets, folder, enrol, chance):
        self.tablets, self.enrol, self.chance = tablets, enrol, chance
        self.backup = folder / "backup.db"
        self.weights = count(2)
        self.made_from = {1: {1}}
        first = tablets[0]
        self.uuid = first.start_day("North-major-1", "2024-01-04", reason="Extra")
        with first.edit(self.uuid) as day:
            day.count_boat(*KEY[:2])
            day.add_catch(KEY, "SAR", weight_kg=1)
        self.back_up(first)
        self.finish(first)
        Client(first).sync()
        self.restore(tablets[1])

    def step(self):
        with suppress(EntryError, Refused):
            if self.chance.random() < 0.75:
                getattr(self, self.chance.choice(self.TABLET))(self.chance.choice(self.tablets))
            else:
                getattr(self, self.chance.choice(self.DESK))(CentreDay.objects.get())

    def change(self, line):
        kg = next(self.weights)
        self.made_from[kg] = self.made_from[line["weight_kg"]] | {kg}
        line["weight_kg"] = kg

    # On a tablet

    def edit(self, store):
        store.reopen(self.uuid)
        with store.edit(self.uuid) as day:
            self.change(line_in(day.draft))

    def move(self, store):
        self.edit(store)
        on = f"2024-01-{self.chance.randint(1, 9):02}"
        store.move_day(self.uuid, "North-major-1", on, reason="Wrong date")

    def finish(self, store):
        store.finish(self.uuid, note="Left at dusk")

    def withdraw(self, store):
        store.withdraw(self.uuid, "By mistake")

    def reopen(self, store):
        store.reopen(self.uuid)

    def discard(self, store):
        store.discard_changes(self.uuid)

    def take(self, store):
        if self.item(store).state == "in progress" and store.is_stale(store.day(self.uuid)):
            store.take_from_server(Client(store).fetch(self.uuid), despite_changes=True)

    def back_up(self, store):
        back_up(store, self.backup)

    def restore(self, store):
        restore(store, self.backup)

    def item(self, store):
        return programme.item(store.database, self.uuid)

    def sync(self, store):
        before = CentreDay.objects.get()
        was = kg_in(body_of(before))
        unsent = store.outbox.unsent()
        assert Client(store).sync().refused == 0
        after = CentreDay.objects.get()
        now = kg_in(body_of(after))
        if (now, after.state) != (was, before.state):
            [document] = unsent
            assert was in self.made_from[kg_in(document["body"])], "It changed an unseen version."
        if before.state == "excluded" and not before.exclusion:
            assert after.state == "excluded"
        for document in unsent:
            if "withdrawn" in document["body"]:
                assert now == was
            elif before.state == "approved" and kg_in(document["body"]) == was:
                assert after.state == "approved"
            elif not before.documents.filter(hash=document["hash"], outcome="conflict").exists():
                kept = [now, *self.in_conflict(after)]
                sent = kg_in(document["body"])
                assert any(sent in self.made_from[kg] for kg in kept) or self.is_old(document)

    def is_old(self, document):
        """A backup can hold a document as unsent that the server has had for long."""
        day = CentreDay.objects.get()
        [stored] = day.documents.filter(hash=document["hash"]).order_by("pk")[:1]
        return stored.outcome == "accepted"

    def in_conflict(self, day):
        waiting = day.documents.filter(awaits_choice=True)
        return [kg_in(json.loads(document.raw)["body"]) for document in waiting]

    # At the desk

    def approve(self, day):
        services.approve([day], None)

    def correct(self, day):
        body = body_of(day)
        self.change(line_in(body))
        services.correct(day, body, None, "Asked by phone")

    def send_back(self, day):
        services.send_back(day, None, "Please check")

    def exclude(self, day):
        services.exclude(day, None, "Looks invented")

    def settle(self, day):
        if document := day.documents.filter(awaits_choice=True).order_by("pk").first():
            settle_conflict(day, document, None, "Asked", take_tablet=self.chance.random() < 0.5)

    def come_to_rest(self):
        """Everyone does what their screen offers, until all hold the approved version."""
        for store in self.tablets:
            self.sync(store)
            self.take(store)
            with suppress(EntryError):
                self.discard(store)
            self.sync(store)
            self.sync(store)
        while self.in_conflict(CentreDay.objects.get()):
            self.settle(CentreDay.objects.get())
        self.approve(CentreDay.objects.get())
        for store in self.tablets:
            self.sync(store)
            self.take(store)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in LONG_SEEDS)]
)
def test_no_order_of_actions_harms_the_day(tmp_path, server_url, new_code, seed):
    def enrol(store):
        Client(store).enrol(server_url, new_code())

    with ExitStack() as stack:
        tablets = [stack.enter_context(closing(Store(tmp_path / f"{n}.db"))) for n in range(2)]
        for store in tablets:
            enrol(store)
        world = World(tablets, tmp_path, enrol, random.Random(seed))
        for _step in range(STEPS):
            world.step()
        world.come_to_rest()
        in_force = body_of(CentreDay.objects.get())
        for store in tablets:
            assert (world.item(store).state, world.item(store).date) == (
                "approved",
                in_force["date"],
            )
            assert kg_in(store.day(world.uuid).body()) == kg_in(in_force)
        # And a tablet that is up to date can still correct the day without a conflict.
        world.edit(tablets[1])
        world.finish(tablets[1])
        world.sync(tablets[1])
        day = CentreDay.objects.get()
        assert (day.state, world.in_conflict(day)) == ("waiting", [])

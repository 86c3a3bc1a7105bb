"""No order of ordinary office work falsifies or loses a figure. `checks` says what must hold."""

import os
import time
from collections import Counter
from contextlib import ExitStack
from itertools import count
from random import Random

import pytest
from django.db import connection, transaction
from hypothesis import Phase, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from server.fieldwork.models import CentreDay
from server.fieldwork.services import exclude
from tests.server.builders import make_body, send_day
from tests.server.office.checks import CheckedOffice, zoned_rows
from tests.server.office.work import ACTIONS

# The benchmark asks for more.
STEPS = int(os.environ.get("CATCHBOOK_OFFICE_STEPS", "60"))
SECONDS = float(os.environ.get("CATCHBOOK_OFFICE_SECONDS", "inf"))
SEED = int(os.environ.get("CATCHBOOK_OFFICE_SEED", "1"))
STEPS_OF_AN_OFFICE = 60
CHOICES = [action for action, weight in ACTIONS.items() for _ in range(weight)]


class OfficeWork(RuleBasedStateMachine):
    counts = Counter()

    def __init__(self):
        super().__init__()
        self.stack = ExitStack()
        self.stack.enter_context(transaction.atomic())
        self.checked = None
        self.taken = 0

    @rule(choices=st.integers(0, 2**32))
    def work(self, choices):
        self.checked = self.checked or CheckedOffice(self.counts)
        self.taken += 1
        # Hypothesis often repeats a number, so the place of the step is mixed in.
        rng = Random(f"{self.taken} {choices}")
        action = rng.choice(CHOICES)
        note(action)
        self.checked.step(action, rng.random())

    def teardown(self):
        transaction.set_rollback(True)
        self.stack.close()


def steps_taken():
    return sum(n for (action, _), n in OfficeWork.counts.items() if action in ACTIONS)


@pytest.mark.long
def test_random_work_keeps_every_figure_true(db):
    started = time.process_time()
    # Shrinking would replay a whole office hundreds of times. A failure lists its steps.
    limits = settings(
        max_examples=3, stateful_step_count=STEPS_OF_AN_OFFICE, phases=[Phase.generate]
    )
    for number in count(SEED * 1_000_000):
        run_state_machine_as_test(seed(number)(lambda: OfficeWork()), settings=limits)
        if steps_taken() >= STEPS or time.process_time() - started > SECONDS:
            break
    print(
        f"{steps_taken():,} steps on {connection.vendor}, {time.process_time() - started:.0f} CPU s"
    )
    for (name, detail), number in sorted(OfficeWork.counts.items(), key=str):
        said = {True: "done", False: "refused"}.get(detail, detail)
        print(f"{number:8,} {name}: {said}")


def test_every_action_can_be_done_and_passes_the_checks(db):
    checked = CheckedOffice()
    first = ["type_in", "approve", "load", "release", "sign_off", "sync"]
    for action in [*first, *(each for each in ACTIONS if each not in first)]:
        if action == "settle":  # It needs a day that its tablet sent again after an exclusion.
            day = CentreDay.objects.exclude(tablet=None).get()
            exclude(day, None, "Invented")
            send_day(day.tablet, make_body(kg=1), uuid=day.uuid, revision=1000)
            checked.zoned = zoned_rows()
        assert any(checked.step(action, number) for number in range(20)), action

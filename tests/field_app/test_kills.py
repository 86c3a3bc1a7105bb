import multiprocessing
import os
import random
import signal
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path

from field_app.network.sync import Client
from field_app.storage.session import Session
from field_app.storage.store import Store
from server.fieldwork.models import Catch, CentreDay, Document, LengthSample, Tally
from tests.field_app.victim import DAY, work

KILLS = int(os.environ.get("CATCHBOOK_KILLS", "60"))  # The benchmark asks for more.


def entries_in(store):
    found = Counter(finish=len(store.outbox.everything()))
    for row in store.database.rows("select uuid from days"):
        day = store.day(row["uuid"])
        found["start"] += 1
        found["boat"] += day.tally("afternoon", "TRAWL")["boats_landed"]
        found["catch"] += sum(len(boat["catches"]) for _key, boat in day.boats())
        found["fish"] += sum(len(sample["_fish"]) for sample in day.draft["length_samples"])
    return found


def kill_at_random(processes, home, chance):
    """Returns the number of steps that the process had acknowledged."""
    ours, theirs = processes.Pipe()
    process = processes.Process(target=work, args=(home, theirs))
    process.start()
    theirs.close()
    try:
        steps_ahead = chance.randint(0, 7)
        for _step in range(steps_ahead + 1):
            assert ours.poll(120)
            done = ours.recv()
            if DAY[done % len(DAY)] == "sync" and chance.random() < 0.4:
                time.sleep(chance.uniform(0, 0.15))
                break
        time.sleep(chance.uniform(0, 0.003))
    finally:
        process.kill()
        process.join()
    assert process.exitcode == -signal.SIGKILL
    with suppress(EOFError):
        while True:
            done = ours.recv()
    return done


def test_kills_lose_and_double_nothing(tmp_path, server_url, new_code):
    with closing(Store(tmp_path / "catchbook.db")) as store:
        Client(store).enrol(server_url, new_code())
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["pytest", "tests.field_app.victim"])
    chance, killed_in = random.Random(1), Counter()
    for _kill in range(KILLS):
        acknowledged = kill_at_random(processes, tmp_path, chance)
        killed_in["sync" if DAY[acknowledged % len(DAY)] == "sync" else "entry"] += 1
        with closing(Session(tmp_path)) as session:
            assert not session.store.database.setting("rescue")
            done = session.trail[0].get("done", 0)
            assert done in (acknowledged, acknowledged + 1)
            steps = (DAY[number % len(DAY)] for number in range(done))
            assert entries_in(session.store) == Counter(step for step in steps if step != "sync")
            on_server = {str(uuid) for uuid in CentreDay.objects.values_list("uuid", flat=True)}
            assert {sent["uuid"] for sent in session.store.outbox.held()} <= on_server
    assert min(killed_in["sync"], killed_in["entry"]) >= KILLS / 12, killed_in

    with closing(Store(tmp_path / "catchbook.db")) as store:
        assert store.database.rows("pragma integrity_check") == [{"integrity_check": "ok"}]
        Client(store).sync()
        days = len(store.outbox.held())
        assert store.outbox.unsent() == []
    assert CentreDay.objects.count() == Document.objects.count() == days > 10
    assert list(Tally.objects.values_list("boats_landed", flat=True)) == [3] * days
    assert Catch.objects.count() == 2 * days
    assert [sample.classes[0]["count"] for sample in LengthSample.objects.all()] == [3] * days
    print(f"{KILLS} kills {dict(killed_in)}: {done} steps and {days} days, each there once")


HALF_A_CATCH_LINE = """
import os, pathlib, signal, sys
from tests.field_app.driver import Driver
driver = Driver(pathlib.Path(sys.argv[1]), practice=True)
for name in ("Today, from noon", "Start counting", "Drift gillnet", "To sample", "Hilsa shad"):
    driver.tap(name)
driver.keys("4.")
os.kill(os.getpid(), signal.SIGKILL)
"""


def test_a_killed_app_reopens_in_the_middle_of_a_number(tmp_path, open_app):
    command = [sys.executable, "-c", HALF_A_CATCH_LINE, tmp_path]
    killed = subprocess.run(command, cwd=Path(__file__).parents[2], timeout=300, check=False)
    assert killed.returncode == -signal.SIGKILL
    driver = open_app()
    driver.keys("5")
    driver.tap("Save")
    assert "Hilsa shad|4.5 × 20 kg|90 kg" in driver.words()

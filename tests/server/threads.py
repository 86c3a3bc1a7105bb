"""Work by another connection, as another process would do it."""

from concurrent.futures import ThreadPoolExecutor

from django.db import connection


def started(work):
    """The future of `work`, which has a thread and a connection of its own."""

    def run():
        try:
            return work()
        finally:
            connection.close()

    pool = ThreadPoolExecutor(1)
    future = pool.submit(run)
    pool.shutdown(wait=False)
    return future


def meanwhile(monkeypatch, module, name, work):
    """Have `work` done and committed elsewhere, just before the next call of this function."""
    usual = getattr(module, name)

    def once(*arguments, **options):
        monkeypatch.setattr(module, name, usual)
        started(work).result(timeout=60)
        return usual(*arguments, **options)

    monkeypatch.setattr(module, name, once)

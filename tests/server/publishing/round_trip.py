"""Loading the download of everything, by the commands in its own README."""

from io import BytesIO
from zipfile import ZipFile

from django.apps import apps
from django.db import connection

from assessment.readers import Upload
from server.loading.request import Request
from server.loading.services import load

_KEPT = ("auth", "contenttypes", "sessions")


def load_download(archive, *kinds):
    """Load these kinds of file, or all. Returns whether anything changed."""
    files = ZipFile(BytesIO(archive))
    lines = files.read("README.txt").decode().splitlines()
    commands = [line.split()[2:] for line in lines if line.startswith("catchbook load")]
    outcomes = [
        load(Request(kind=kind, source=Upload(name, files.read(name)), approve=bool(flags)))
        for kind, name, *flags in commands
        if kind in (kinds or [kind])
    ]
    return any(outcome.changed for outcome in outcomes)


def empty_the_home():
    """All but the accounts. Call it inside a transaction, where foreign keys are checked last."""
    with connection.cursor() as cursor:
        for model in apps.get_models(include_auto_created=True):
            if model._meta.app_label not in _KEPT:
                cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")

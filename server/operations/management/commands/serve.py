from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from server.operations.first_account import sign_in_advice
from server.operations.serving import serve_until_stopped, web_server


class Command(BaseCommand):
    requires_system_checks = []
    help = "Start the web server and the worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--port", type=int, default=8000, help="the server's port (default: 8000)"
        )
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            help="use 0.0.0.0 to let tablets on the local network connect (default: this machine "
            "only)",
        )
        parser.add_argument(
            "--no-worker",
            action="store_true",
            help="start no worker; run `catchbook worker` yourself",
        )

    def handle(self, *, host: str, port: int, no_worker: bool, **options: Any) -> None:
        server = web_server(host, port)
        shown_host = "127.0.0.1" if host == "0.0.0.0" else host
        self.stdout.write(f"Catchbook is at http://{shown_host}:{server.effective_port}/admin/")
        self.stdout.write(sign_in_advice())
        self.stdout.write(f"Its files are in {settings.CATCHBOOK_HOME}. Stop it with Ctrl+C.")
        self.stdout.flush()
        serve_until_stopped(server, with_worker=not no_worker)

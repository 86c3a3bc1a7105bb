import os
from typing import Any

from server.operations.slow_readers import drop_stalled_readers

wsgi_app = "server.config.wsgi:application"
bind = os.environ.get("CATCHBOOK_BIND", "127.0.0.1:8000")
workers = int(os.environ.get("WEB_CONCURRENCY", 2))
threads = 8
# A large spreadsheet is loaded within its request.
timeout = 300
accesslog = "-"


def when_ready(server: Any) -> None:
    for listener in server.LISTENERS:
        drop_stalled_readers(listener.sock)

"""A web server with a worker beside it, for one machine."""

import logging
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from filelock import FileLock
from waitress import wasyncore
from waitress.server import BaseWSGIServer

from server.common.errors import Refused
from server.operations.slow_readers import drop_stalled_readers

logger = logging.getLogger(__name__)

THREADS = 8
# Above every limit of our own, so that those give their clearer messages first.
LARGEST_REQUEST = 2**29
THIS_MACHINE = ("127.0.0.1", "localhost")


def web_server(host: str, port: int) -> Any:
    """A waitress server that is listening already. Port 0 takes any free port."""
    if host not in THIS_MACHINE:
        _allow_own_names(host)
    try:
        server = waitress.create_server(
            get_wsgi_application(),
            host="127.0.0.1" if host == "localhost" else host,
            port=port,
            threads=THREADS,
            connection_limit=500,
            # Notices a tablet that tired of waiting, and drops its request: it will send it again.
            channel_request_lookahead=1,
            # An answer waits for its reader in a temporary file, and never in one of the threads.
            outbuf_high_watermark=sys.maxsize,
            max_request_body_size=LARGEST_REQUEST,
            clear_untrusted_proxy_headers=not settings.BEHIND_TLS_PROXY,
        )
    except (OSError, ValueError, OverflowError) as error:
        raise Refused(f"Can't listen on {host}:{port} ({error}). Try another --port.") from error
    for listener in getattr(server, "map", {0: server}).values():
        if isinstance(listener, BaseWSGIServer):
            drop_stalled_readers(listener.socket)
    return server


@contextmanager
def server_in_thread() -> Iterator[str]:
    """The address of a web server on a free port of this machine."""
    server = web_server("127.0.0.1", 0)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.effective_port}"
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
        thread.join(timeout=10)


def _allow_own_names(host: str) -> None:
    """Tablets on the office network reach this machine by its name or address."""
    settings.ALLOWED_HOSTS += [host, socket.gethostname()]
    if host == "0.0.0.0" and not settings.CATCHBOOK_HOSTS:
        settings.ALLOWED_HOSTS.append("*")


def serve_until_stopped(server: Any, *, with_worker: bool = True) -> None:
    # Waitress shuts down cleanly on SystemExit.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    if not with_worker:
        server.run()
        return
    with _worker_kept_running():
        server.run()


@contextmanager
def _worker_kept_running() -> Iterator[None]:
    """The worker is a process of its own, so that a long fit never slows a page."""
    stopping = threading.Event()

    lifeline = settings.CATCHBOOK_HOME / f"serve-{os.getpid()}.lock"

    def supervise() -> None:
        command = [sys.executable, "-m", "server", "worker", "--while-locked", str(lifeline)]
        # The lock goes even if this process is killed, and the worker goes with it.
        with FileLock(lifeline):
            while not stopping.is_set():
                worker = subprocess.Popen(command, stdin=subprocess.DEVNULL)
                while worker.poll() is None and not stopping.wait(1):
                    pass
                if not stopping.wait(2):
                    logger.warning("The worker stopped with code %s; restarting", worker.poll())
        worker.wait()

    supervisor = threading.Thread(target=supervise, daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stopping.set()
        supervisor.join(timeout=5)

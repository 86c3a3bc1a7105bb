"""Readers that are slow, or have stalled, must not use up a web server's threads."""

import socket
from threading import BoundedSemaphore
from typing import Any

from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpRequest, HttpResponse, HttpResponseBase

STALLED_AFTER_SECONDS = 120
# Half of a process's threads.
MOST_DOWNLOADS = 4
# An answer below this size fits in the system's buffers, so no thread waits for its reader.
SMALL_BYTES = 2**18
_BUSY = "The server is sending other large files just now. Try again in a minute."


def drop_stalled_readers(listener: Any) -> None:
    """Have Linux close those connections of a listening socket whose reader takes nothing."""
    if hasattr(socket, "TCP_USER_TIMEOUT") and listener.family != socket.AF_UNIX:
        patience = 1000 * STALLED_AFTER_SECONDS
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, patience)


class FewDownloadsAtOnce(WSGIHandler):
    """For gunicorn, where a thread stays with its answer until the reader has taken it all."""

    def __init__(self) -> None:
        super().__init__()
        self._places = BoundedSemaphore(MOST_DOWNLOADS)

    def get_response(self, request: HttpRequest) -> HttpResponseBase:
        response = super().get_response(request)
        if request.method != "GET" or not _is_download(response):
            return response
        if not self._places.acquire(blocking=False):
            response.close()
            return HttpResponse(_BUSY, "text/plain", status=503, headers={"Retry-After": "60"})
        close = response.close
        held = [self._places]

        def close_and_give_way() -> None:
            try:
                close()
            finally:
                while held:  # A server may close an answer twice.
                    held.pop().release()

        vars(response)["close"] = close_and_give_way
        return response


def _is_download(response: HttpResponseBase) -> bool:
    """Pages and their static files are never turned away."""
    is_file = "Content-Disposition" in response or response.get("Content-Type") == "application/pdf"
    return is_file and int(response.get("Content-Length") or SMALL_BYTES) >= SMALL_BYTES

"""A loopback proxy in front of a real server, which spoils the requests that it is told to."""

import http.client
import ssl
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import urlsplit

PAGE = b"<html><body>Sign in to Harbour Wi-Fi</body></html>"


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = self.rfile.read(int(self.headers["Content-Length"]))
        route = self.path.rsplit("/", 1)[1]
        self.server.seen.append(route)
        faults = self.server.faults.get(route)
        fault = faults.pop(0) if faults else None
        if fault == "cut before":
            return
        if isinstance(fault, tuple):
            self._answer(*fault, {"Location": "/sign-in"})
            return
        upstream = http.client.HTTPConnection(self.server.upstream, timeout=120)
        upstream.request("POST", self.path, request, dict(self.headers))
        response = upstream.getresponse()
        content = response.read()
        upstream.close()
        encoding = {"Content-Encoding": response.getheader("Content-Encoding", "identity")}
        if fault != "cut after":
            self._answer(response.status, content, encoding, is_cut=fault == "cut midway")

    def do_GET(self):
        self.server.seen.append(self.path)
        self._answer(200, PAGE, {})

    def _answer(self, status, content, headers, is_cut=False):
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(content)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content[: len(content) // 2] if is_cut else content)

    def log_message(self, *args):
        pass


@contextmanager
def faulty_proxy(upstream_url, certificate=None):
    """`faults[route]` lists what happens to its next requests: a cut, or (status, content).

    With the files of a `certificate` and its key, it speaks HTTPS.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.upstream, server.faults, server.seen = urlsplit(upstream_url).netloc, {}, []
        server.url = f"http://127.0.0.1:{server.server_port}"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(*certificate)
            server.socket = context.wrap_socket(server.socket, server_side=True)
            server.url = server.url.replace("http", "https")
        Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()

"""Serve the built site to this computer, where its Run buttons work as they do online.

Usage: python -m tools.serve [PORT]
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

SITE = Path(__file__).resolve().parents[1] / "_build" / "html"
USUAL_PORT = 8000


class Handler(SimpleHTTPRequestHandler):
    """Serves files quietly, and has the browser ask whether they were rebuilt."""

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def handle(self) -> None:
        with suppress(ConnectionError):  # the reader moved on, or pressed Stop
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def serving(folder: Path, port: int = 0, handler: type[Handler] = Handler) -> Iterator[str]:
    """Serve a folder on loopback, by default on any free port, and give its address."""
    with ThreadingHTTPServer(("127.0.0.1", port), partial(handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def main(arguments: list[str]) -> None:
    """Serve until Ctrl-C. The port is not chosen for the reader, whose edits are kept under it."""
    port = arguments[0] if arguments else str(USUAL_PORT)
    if len(arguments) > 1 or not port.isdecimal() or int(port) > 65535:
        sys.exit(f"{' '.join(arguments)!r} is not a port; give one number, such as 8001")
    if not (SITE / "index.html").exists():
        sys.exit("There is no site to serve: build it first, with make book")
    try:
        with serving(SITE, int(port)) as address, suppress(KeyboardInterrupt):
            print(f"The book is at {address}/ until you press Ctrl-C.", flush=True)
            while not threading.Event().wait(1):  # Windows hears Ctrl-C only between waits
                pass
    except OSError as error:
        sys.exit(f"Port {port} cannot be used ({error.strerror}); try make serve PORT=8001")


if __name__ == "__main__":
    main(sys.argv[1:])

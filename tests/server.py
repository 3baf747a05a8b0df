"""The server of `python -m http.server` on loopback, with a log and faults to order."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        server, path = self.server, Path(self.translate_path(self.path))
        first_time = all(self.path != earlier for earlier, _ in server.log)
        start = int(self.headers.get("Range", "bytes=0-")[6:-1]) if server.ranges else 0
        server.log.append((self.path, start))
        fault = server.fault(self.path, first_time)
        if isinstance(fault, int):
            self.send_error(fault)
        elif fault == "drop" or start:
            content = path.read_bytes()[start:]
            self.send_response(206 if start else 200)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content[:200] if fault == "drop" else content)
        else:
            super().do_GET()

    def log_message(self, *arguments):
        pass


class Server(ThreadingHTTPServer):
    """`fault(path, first_time)` gives None, an HTTP status, or "drop": hang up after 200 bytes."""

    request_queue_size = 64

    def __init__(self, folder, fault=lambda path, first_time: None, ranges=False):
        super().__init__(("127.0.0.1", 0), partial(Handler, directory=str(folder)))
        self.fault, self.ranges, self.log = fault, ranges, []
        self.url = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def fetched(self):
        """The folders of the data files asked for since the last call."""
        paths, self.log = [path for path, _ in self.log if path.endswith(".parquet")], []
        return sorted(path[1:].rpartition("/")[0] for path in paths)

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()

import os
import queue
import re
import socket
import subprocess
import threading
from contextlib import ExitStack, suppress

import pytest

import isostat


class Server:
    """A real `isostat serve --tcp` on loopback, which comes back on another port after a crash."""

    def __init__(self, **environment):
        self.environment = os.environ | environment
        self.start()

    def start(self):
        command = [os.environ["ISOSTAT"], "serve", "--tcp", "127.0.0.1:0"]
        self.process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=self.environment)
        self.port = next(
            int(found[1]) for line in self.process.stderr if (found := re.search(r"tcp://\S+:(\d+)", line))
        )

    def stop(self):
        self.process.kill()
        self.process.communicate()

    def crash(self):
        self.process.kill()
        old = self.process
        self.start()
        old.communicate()


class Relay:
    """The network between one client and the server, with switches that break it."""

    def __init__(self, server):
        self.server = server
        self.is_up = threading.Event()
        self.is_up.set()
        self.silent = False  # what the server sends is dropped
        self.cut_at = None  # "request" or "reply": the next one is dropped, with its connection
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._sockets = []
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        while self._sockets:
            with suppress(OSError, IndexError), self._sockets.pop() as end:
                end.shutdown(socket.SHUT_RDWR)

    def close(self):
        with suppress(OSError), self._listener:
            self._listener.shutdown(socket.SHUT_RDWR)
        self.cut()

    def _accept(self):
        while True:
            try:
                near, _ = self._listener.accept()
            except OSError:
                return
            try:
                if not self.is_up.is_set():
                    raise ConnectionRefusedError
                far = socket.create_connection(("127.0.0.1", self.server.port))
            except OSError:
                near.close()
                continue
            self.silent = False
            self._sockets += [near, far]
            for arguments in (near, far, "request"), (far, near, "reply"):
                threading.Thread(target=self._pump, args=arguments, daemon=True).start()

    def _pump(self, source, sink, carries):
        with suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(1 << 16):
                if self.cut_at == carries:
                    self.cut_at = None
                    break
                if not (self.silent and carries == "reply"):
                    sink.sendall(data)
        for end in source, sink:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)


class Verdicts:
    """An `on_verdict` callback that a test can wait on."""

    def __init__(self):
        self._queue = queue.SimpleQueue()

    def __call__(self, verdict):
        self._queue.put(verdict)

    def until(self, wanted):
        while not wanted(verdict := self._queue.get(timeout=60)):
            pass
        return verdict


@pytest.fixture
def verdicts():
    return Verdicts()


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def client():
    with isostat.spawn() as spawned:
        yield spawned


@pytest.fixture
def serve(cleanup):
    def serve(**environment):
        server = Server(**environment)
        cleanup.callback(server.stop)
        return server

    return serve


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def remote(server, cleanup):
    """Makes a client of `server`, and the relay that it connects through."""

    def remote(**options):
        relay = Relay(server)
        cleanup.callback(relay.close)
        return cleanup.enter_context(isostat.connect(port=relay.port, **options)), relay

    return remote

"""`solvent-ledger serve` as a process of its own on loopback, which a test may kill."""

import socket
import subprocess
import sys
import tempfile
import time

import httpx2

from tests.support.pages import Visitor, sign_in_token
from tests.support.shared_data import ROOT


class ServerProcess:
    """It takes its settings from the environment."""

    def __init__(self, *, workers=1):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.address = f"http://127.0.0.1:{self.port}"
        self._workers = workers
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._launch()

    def __enter__(self):
        try:
            self._wait()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()
        self._log.seek(0)
        self.log = self._log.read().decode()
        self._log.close()

    def visitor(self, database=None, actor=None):
        cookies = {"ledger_sign_in": sign_in_token(database, actor)} if actor else {}
        options = {"follow_redirects": True, "timeout": 60, "trust_env": False}
        return Visitor(httpx2.Client(base_url=self.address, cookies=cookies, **options))

    def _launch(self):
        options = ["--port", str(self.port), "--workers", str(self._workers)]
        command = [sys.executable, "-m", "app.cli", "serve", *options]
        self.process = subprocess.Popen(command, cwd=ROOT, stderr=self._log)

    def _wait(self):
        with httpx2.Client(trust_env=False, timeout=60) as client:
            for _ in range(1_200):
                assert self.process.poll() is None, "the server stopped"
                try:
                    return client.get(f"{self.address}/healthz").raise_for_status()
                except httpx2.TransportError:
                    time.sleep(0.1)
        raise TimeoutError("the server did not start")

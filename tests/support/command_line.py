"""Run `solvent-ledger` in this process, and collect what it prints."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from app.cli.main import run


@dataclass
class Outcome:
    exit_code: int
    output: bytes
    stderr: str

    @property
    def stdout(self):
        return self.output.decode()

    def json(self):
        return json.loads(self.output)


def solvent_ledger(*arguments):
    stdout, stderr = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), io.StringIO()
    exit_code = 0
    with redirect_stdout(stdout), redirect_stderr(stderr):
        try:
            run([str(argument) for argument in arguments])
        except SystemExit as stop:
            exit_code = int(stop.code or 0)
    stdout.flush()
    return Outcome(exit_code, stdout.buffer.getvalue(), stderr.getvalue())

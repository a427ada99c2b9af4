"""The demo's invented parameters."""

import csv
from pathlib import Path

_FOLDER = Path(__file__).parent / "data"


def read_text(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


def read_rows(name: str) -> list[dict[str, str]]:
    lines = read_text(name).splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))

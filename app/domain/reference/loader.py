"""Read the data files beside this module.

Lines that start with `#` say where a file's figures come from. A CSV column or TOML key whose
name ends in `_text` is prose for people, and goes into the translation catalogue.
"""

import csv
import tomllib
from pathlib import Path
from typing import Any

DATA_DIR = Path(__file__).parent / "data"


def read_rows(name: str) -> list[dict[str, str]]:
    with (DATA_DIR / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def read_toml(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA_DIR / name).read_text(encoding="utf-8"))

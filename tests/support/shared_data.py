"""Public data sets that lie beside the checkout. Tests that need them skip where they do not."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SHARED = Path(os.environ.get("SOLVENT_LEDGER_TEST_SHARED_DIR", ROOT.parent / "shared"))
CASES = ROOT / "tests" / "cases"

needs_shared = pytest.mark.skipif(
    not (SHARED / "data").is_dir(), reason="the public data sets are not in ../shared"
)

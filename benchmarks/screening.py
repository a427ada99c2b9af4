"""How the checks screen real registers, beside release 1.0.0 and a rule that asks at 20 %."""

import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from app.domain.balance.balance import SiteBalance
from benchmarks import planting
from benchmarks.planting import Count, Rule, ledger_rule, read_register, score, twenty_percent_rule

ROOT = Path(__file__).parents[1]
SHARED = Path(os.environ.get("SOLVENT_LEDGER_TEST_SHARED_DIR", ROOT.parent / "shared"))
RELEASE_COMMIT = "4c414aa"
# Published figures of 2019 that look like slips. None of these sites has an earlier figure.
SUSPECTS = frozenset({"063.01225", "061.03735", "100.00313", "052.02403"})


class Register(NamedTuple):
    name: str
    path: Path
    years: range
    """Those reported on. docs/reference/screening.md says how far the defaults knew of them."""
    most_asked_pct: int


TOTALS = Register(
    "Illinois, totals only", SHARED / "data/tri/illinois_totals.csv", range(2018, 2024), 12
)
BALANCES = Register(
    "Illinois, full balances", SHARED / "data/tri/illinois_balances.csv", range(2018, 2024), 18
)
FRANCE = Register("France", SHARED / "data/irep/nmvoc_totals.csv", range(2019, 2020), 15)

LINES = (
    ("Sites asked", ("asked",), "at most {most} %"),
    ("Tenfold slips caught", ("10 up", "10 down"), "at least 97 %"),
    ("Thousandfold slips caught", ("1000 up", "1000 down"), "all"),
    ("Threefold slips caught, by tonnage", ("3 up", "3 down"), "at least 85 %"),
    ("– of those, three times too high", ("3 up",), ""),
    ("– of those, three times too low", ("3 down",), ""),
    ("A tenfold slip repeated is asked about again", ("repeated 10",), "at least 85 %"),
    ("A thousandfold slip repeated is asked about again", ("repeated 1000",), "at least 85 %"),
    ("The right figure after a tenfold slip is asked about", ("right after 10",), "at most 25 %"),
    ("The same, after a thousandfold slip", ("right after 1000",), "at most 25 %"),
)


def suspects_in_first_five(rule: Rule, rows: Sequence[SiteBalance]) -> int:
    impacts_g = {site: grams for (site, year), grams in rule(rows).items() if year in FRANCE.years}
    return len(SUSPECTS.intersection(sorted(impacts_g, key=lambda site: -impacts_g[site])[:5]))


def together(counts: dict[str, Count], *names: str) -> Count:
    return Count(*map(sum, zip(*(counts[name] for name in names), strict=True)))


@contextmanager
def _release() -> Iterator[Path | None]:
    """The release's own code, out of the repository's history. None without that history."""
    try:
        archive = subprocess.run(
            ["git", "archive", "--format=zip", RELEASE_COMMIT, "app"],
            cwd=ROOT,
            capture_output=True,
            check=True,
        )
    except (OSError, subprocess.CalledProcessError):
        print(f"Release 1.0.0 was not measured: it needs commit {RELEASE_COMMIT}.", file=sys.stderr)
        yield None
        return
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
        yield Path(folder)


def _score_of_release(release: Path, register: Register) -> dict[str, Count]:
    first, last = register.years[0], register.years[-1]
    printed = subprocess.run(
        [sys.executable, "-P", planting.__file__, str(register.path), str(first), str(last)],
        env=os.environ | {"PYTHONPATH": str(release)},
        stdout=subprocess.PIPE,
        check=True,
    )
    rules_version, counts = json.loads(printed.stdout)
    if rules_version != "1":
        raise RuntimeError("the installed package was measured in place of the release")
    return {name: Count(*count) for name, count in counts.items()}


def _print_table(register: Register, release: Path | None) -> None:
    rows, years = read_register(register.path), register.years
    ours = score(ledger_rule, rows, years)
    released = _score_of_release(release, register) if release else None
    columns = (ours, released, score(twenty_percent_rule, rows, years))
    span = f"{years[0]} to {years[-1]}" if len(years) > 1 else years[0]
    title = f"{register.name}, {span} ({ours['asked'].out_of} site-years)"
    print(f"| {title} | Solvent Ledger | Release 1.0.0 | 20 % rule | Target |")
    print("|---|--:|--:|--:|---|")
    for label, names, target in LINES:
        if names[0] in ours:
            cells = " | ".join(
                f"{float(100 * together(each, *names).share):.1f} %" if each else "not measured"
                for each in columns
            )
            print(f"| {label} | {cells} | {target.format(most=register.most_asked_pct)} |")
    if register is FRANCE:
        found = suspects_in_first_five(ledger_rule, rows)
        print(f"\n{found} of the {len(SUSPECTS)} suspects are among the five highest impacts.")
    print(flush=True)


def main(registers: Sequence[Register] = (TOTALS, BALANCES, FRANCE)) -> None:
    with _release() as release:
        for register in registers:
            if register.path.is_file():
                _print_table(register, release)
            else:
                print(
                    f"{register.name} was not measured: it needs {register.path}.", file=sys.stderr
                )


if __name__ == "__main__":
    main()

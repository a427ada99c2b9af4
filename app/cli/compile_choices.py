"""What `compile` is told over what is stored: its plan, and about missing figures and doubts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from pathlib import Path

import typer

from app.cli.console import Exit, tell
from app.cli.files import read_file
from app.domain.balance.findings import Level
from app.domain.errors import InputError
from app.domain.inventory.account import AbsenceState
from app.domain.inventory.options import Fill, Options, Stop
from app.domain.inventory.plan import Plan
from app.domain.inventory.planning.checks import check_plan
from app.domain.inventory.results import Inventory
from app.domain.inventory.thresholds import DOUBT_SETTINGS
from app.domain.messages import Listing, msg
from app.domain.reference.library import FactorLibrary
from app.formats.plans import SHIPPED_PLANS, read_plan, shipped_plan


@dataclass(frozen=True, slots=True, kw_only=True)
class Overrides:
    fill: Fill | None
    carry_all: bool
    carried: Sequence[str]
    stopped: Sequence[str]
    thresholds: Sequence[str]
    """Each is `NAME=VALUE`."""

    def __post_init__(self) -> None:
        if both := sorted({*self.carried} & {*self.stopped}):
            raise InputError(
                msg("{site} cannot be both carried forward and stopped. Choose one.", site=both[0])
            )
        self.over(Options())

    def over(self, stored: Options) -> Options:
        given = Options(
            carry_all_sites=self.carry_all,
            carried_sites=tuple(self.carried),
            stops=tuple(Stop(facility_id=site) for site in self.stopped),
        )
        thresholds = replace(stored.thresholds, **dict(map(_threshold, self.thresholds)))
        return replace(stored.joined(given, fill=self.fill), thresholds=thresholds)

    def tell_idle(self, inventories: Sequence[Inventory]) -> None:
        """A mistyped id must not pass for a site that was dealt with."""
        absences = (x for each in inventories for sector in each.sectors for x in sector.absences)
        done = {(each.facility_id, each.state) for each in absences}
        for site in self.carried:
            if (site, AbsenceState.CARRIED) not in done:
                tell(f"{site} is not a missing site, so nothing was carried forward for it.")
        for site in self.stopped:
            if (site, AbsenceState.STOPPED) not in done:
                tell(f"{site} is not a missing site, so --stopped-site changed nothing.")


def named_plan(name: str, library: FactorLibrary) -> Plan:
    """A shipped one, or a file."""
    path = Path(name)
    if name in SHIPPED_PLANS or not (path.suffix or path.exists()):
        return shipped_plan(name)
    plan = read_plan(read_file(path), path.name)
    findings = check_plan(plan, library)
    for finding in findings:
        tell(msg("{file}: {text}", file=path.name, text=finding.message))
    if any(finding.level is Level.ERROR for finding in findings):
        raise typer.Exit(Exit.NOT_UNDERSTOOD)
    return plan


def tell_concerns(plan: Plan, library: FactorLibrary) -> None:
    """For a stored plan, whose gaps the result lists and whose errors stop the run."""
    for finding in check_plan(plan, library):
        if finding.level is Level.WARNING and finding.code != "gap":
            tell(finding.message)


def _threshold(given: str) -> tuple[str, Decimal]:
    name, _, value = given.partition("=")
    try:
        if name in DOUBT_SETTINGS:
            return name, Decimal(value)
    except InvalidOperation:
        pass
    raise InputError(
        msg(
            "“{text}” is not a threshold such as jump_factor=2. The names are {names}.",
            text=given,
            names=Listing(tuple(DOUBT_SETTINGS)),
        )
    )

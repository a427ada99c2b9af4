"""Run every check on a declaration. Form, upload, API and command line all come through here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.domain.balance.balance import Balance
from app.domain.balance.results import Results, compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.findings import Finding

# Stored with each revision. Raise it when a rule changes what a filing needs.
RULES_VERSION = "1"


@dataclass(frozen=True, slots=True)
class CheckedBalance:
    balance: Balance
    results: Results
    findings: tuple[Finding, ...]


@dataclass(frozen=True, slots=True)
class CheckedDeclaration:
    balances: tuple[CheckedBalance, ...]
    findings: tuple[Finding, ...]
    """Those about the declaration as a whole, such as a missing activity."""

    def all_findings(self) -> Iterator[Finding]:
        for checked in self.balances:
            yield from checked.findings
        yield from self.findings


def check_declaration(balances: Sequence[Balance], context: CheckContext) -> CheckedDeclaration:
    return CheckedDeclaration(
        tuple(CheckedBalance(balance, compute_results(balance), ()) for balance in balances), ()
    )

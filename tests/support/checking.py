"""Short ways to run the checks in tests."""

from app.domain.checks.context import CheckContext
from app.domain.checks.run import check_declaration
from tests.support.messages import said


def checked(*balances, year=2019, **context):
    return check_declaration(balances, CheckContext(year=year, **context))


def findings(*balances, **context):
    return list(checked(*balances, **context).all_findings())


def codes(*balances, **context):
    return [finding.code for finding in findings(*balances, **context)]


def only(code, *balances, **context):
    """The one finding with that code, or None."""
    found = [finding for finding in findings(*balances, **context) if finding.code == code]
    assert len(found) <= 1
    return found[0] if found else None


def words(finding):
    return said(finding.message)

from decimal import Decimal

import pytest

from app.domain.balance.findings import Level
from app.domain.balance.permits import PermitLimits
from app.domain.checks.context import CheckContext
from app.domain.checks.run import check_declaration
from tests.support.builders import balance


def wood(name):
    """F is 7 of 52 t, or 13.5 %, against the Directive's 20 %."""
    flows = {"I1": 52_000, "O1": 5_000, "O5": 35_000, "O6": 5_000}
    return balance("060107", ied_activity=10, installation=name, **flows)


@pytest.mark.parametrize(
    ("names", "limit_pct", "warnings"),
    [
        ([""], 5, [["limit-not-judged"]]),
        (["Line one"], 5, [["limit-not-judged"]]),
        (["Line one"], 15, [[]]),
        (["Line 1", "Line 2"], 5, [["limit-exceeded"], []]),
    ],
)
def test_another_name_does_not_escape_a_permit(names, limit_pct, warnings):
    permit = PermitLimits(reference="P-1", fugitive_pct=Decimal(limit_pct))
    context = CheckContext(year=2024, permits={wood("Line 1").key: permit})
    checked = check_declaration([wood(name) for name in names], context)
    assert [
        [x.code for x in each.findings if x.level is Level.WARNING] for each in checked.balances
    ] == warnings

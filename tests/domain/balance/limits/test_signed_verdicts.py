"""What release 1.0.0 made of two lines of item 8, one with a stack at 165 mg C/Nm³."""

from pydantic import TypeAdapter

from app.domain.checks.context import CheckContext
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.rescreening import rescreen
from app.formats.filings.plan_parts import limits_part
from app.language.wording import ENGLISH
from tests.support.shared_data import CASES

SIGNED = TypeAdapter(Assessment).validate_json(
    (CASES / "limits/assessed_by_1.0.0.json").read_bytes()
)


def test_a_revision_keeps_the_verdicts_that_it_was_signed_with():
    rows = [limits_part(each, ENGLISH)["rows"] for each in SIGNED.balances]
    assert rows == [
        [["Fugitive limit", "20 %", "14.6 %", "5.4 points", "Met"]],
        [["Fugitive limit", "25 %", "23 %", "2 points", "Met"]],
    ]
    # 23 ± 2.5 % holds the 25 % that B was judged against, and not today's 20 %.
    assert [each.uncertainty.limit_inside for each in SIGNED.balances] == [True, True]


def test_todays_checks_find_the_breach_beside_it():
    today = rescreen(SIGNED, CheckContext(year=2019))
    assert [each.standing.verdict for each in today.balances] == ["not-met"] * 2

from decimal import Decimal

import pytest

from app.domain.balance.balance import Route
from app.domain.balance.findings import Level
from app.domain.balance.results import compute_results
from app.domain.checks.context import CheckContext
from app.domain.checks.directive import directive_findings
from app.domain.checks.run import CheckedBalance, add_limits
from app.language.wording import ENGLISH
from tests.support.builders import balance, tonnes


def findings(plan):
    context, results = CheckContext(year=2019), compute_results(plan)
    checked = CheckedBalance(plan, results, tuple(directive_findings(plan, results, context)))
    return list(add_limits([checked], context)[0].findings)


def codes(plan):
    return [finding.code for finding in findings(plan)]


def coating(stack_kg=10_000, **fields):
    """F is 50 % of the input against 20 %, and E is 20 t."""
    return balance(I1=20_000, O1=stack_kg, ied_activity=8, **fields)


def test_a_breach_is_a_warning_that_gives_both_figures():
    [finding] = findings(coating())
    assert (finding.code, finding.level) == ("limit-exceeded", Level.WARNING)
    assert "50 % against 20 %" in ENGLISH.text(finding.message)


def test_with_no_route_chosen_one_that_is_met_is_enough():
    assert codes(coating(solids_g=tonnes(60))) == []
    assert codes(coating(solids_g=tonnes(50))) == ["limit-exceeded"]


def test_a_chosen_route_is_judged_alone():
    assert codes(coating(solids_g=tonnes(60), route=Route.FUGITIVE)) == ["limit-exceeded"]
    assert codes(coating(solids_g=tonnes(60), route=Route.REDUCTION_SCHEME)) == []


@pytest.mark.parametrize(
    ("route", "field"), [(Route.REDUCTION_SCHEME, "solids"), (Route.TOTAL, "route")]
)
def test_a_chosen_route_that_cannot_be_judged_is_a_note(route, field):
    [finding] = findings(coating(16_000, route=route))
    assert (finding.code, finding.level, finding.field) == ("limit-not-judged", Level.NOTE, field)


def test_a_simplified_plan_breaches_nothing():
    assert codes(balance(I1=20_000, ied_activity=8)) == []


def test_the_reason_for_a_breach_lapses_when_its_figure_moves():
    assert findings(coating())[0].basis != findings(coating(10_001))[0].basis
    assert findings(coating())[0].basis == findings(coating(installation="Line 2"))[0].basis


@pytest.mark.parametrize("unit", ["kg", "ton", "m2/h", "1000 m2", None])
def test_a_unit_that_does_not_fit_the_limit_is_never_guessed(unit):
    plan = balance("060405", I1=9_000, ied_activity=15, production=Decimal(5), production_unit=unit)
    assert codes(plan) == ["production-unit-mismatch"]


@pytest.mark.parametrize(
    ("snap", "item", "expected"),
    [
        ("060108", 20, ["activity-mismatch"]),
        ("060403", 8, ["activity-mismatch"]),
        ("060108", 10, []),
        ("999999", 8, []),
        (None, 8, []),
    ],
)
def test_a_code_and_an_item_that_cannot_both_be_right_are_a_mismatch(snap, item, expected):
    assert codes(balance(snap, I1=10, ied_activity=item)) == expected


@pytest.mark.parametrize(
    ("item", "variant", "code", "remedy"),
    [
        (0, None, "unknown-activity", "from 1 to 20"),
        (21, None, "unknown-activity", "from 1 to 20"),
        (8, "wood", "unknown-variant", "food-contact"),
        (10, "oak", "unknown-variant", "has no variants"),
        (None, "paper", "unknown-variant", "activity number"),
    ],
)
def test_an_item_or_variant_that_does_not_exist_is_an_error(item, variant, code, remedy):
    [finding] = findings(balance(I1=10, ied_activity=item, ied_variant=variant))
    assert (finding.code, finding.level) == (code, Level.ERROR)
    assert remedy in ENGLISH.text(finding.message)

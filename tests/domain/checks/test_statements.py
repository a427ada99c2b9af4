import pytest

from tests.support.builders import balance
from tests.support.limits import judged
from tests.support.messages import said


def wood(fugitive_pct=15, **fields):
    """At 150 t, Annex VII allows 20 % of fugitive emissions, and a large plant under 10 %."""
    flows = {"I1": 150_000, "O1": 0, "O5": 1_500 * (100 - fugitive_pct)}
    return balance("060107", **flows, **{"ied_activity": 10} | fields)


def coil(**fields):
    """8 % is fugitive, against 5 % for a new installation and 10 % for an existing one."""
    return balance("060105", ied_activity=7, I1=100_000, O1=0, O5=92_000, **fields)


def changes(*lines, **context):
    remarks = (x for line in judged(*lines, year=2026, **context) for x in line.remarks)
    return [x.finding for x in remarks if x.finding.code == "statement-changed"]


@pytest.mark.parametrize("source", ["history", "revisions"])
@pytest.mark.parametrize(
    ("before", "now", "field"),
    [
        (wood(large_plant=True), wood(), "large_plant"),
        (wood(large_plant=True), wood(large_plant=False, installation="Renamed"), "large_plant"),
        (balance(I1=9_000, ied_activity=8, large_plant=True), wood(), "large_plant"),
        (wood(25), wood(25, ied_activity=None), "ied_activity"),
        (coil(), coil(existing=True), "existing"),
    ],
)
def test_a_statement_that_hides_a_breach_once_it_is_taken_back_is_asked(before, now, field, source):
    [finding] = changes(now, **{source: {2025 if source == "history" else 1: (before,)}})
    assert (finding.level, finding.field) == ("warning", field)
    assert ("for 2025" if source == "history" else "revision 1") in said(finding.message)


@pytest.mark.parametrize(
    ("before", "now"),
    [
        (wood(5, large_plant=True), wood(5)),
        (wood(), wood(large_plant=True)),
        (wood(25), wood(15)),
        (coil(existing=True), coil()),
        (wood(ied_activity=None), wood()),
    ],
)
def test_a_change_that_eases_no_verdict_is_not_asked(before, now):
    assert changes(now, history={2025: (before,)}) == []


def test_it_is_asked_in_one_year_and_not_again():
    assert changes(wood(), history={2024: (wood(large_plant=True),), 2025: (wood(),)}) == []


def test_a_year_of_totals_alone_does_not_wipe_out_what_was_said():
    totals = balance("060107", emissions=22_500)
    assert changes(wood(), history={2024: (wood(large_plant=True),), 2025: (totals,)})


def collecting(waste, recovered, stack=3_000):
    return balance("060107", ied_activity=10, I1=19_000, O1=stack, O6=waste, O8=recovered)


def test_waste_that_becomes_recovered_must_not_take_a_breach_under_the_threshold_unasked():
    """C falls from 19 t to 13 t, under 15 t. F stays at 10 t, which is 53 % against 25 %."""
    [finding] = changes(collecting(0, 6_000), history={2025: (collecting(6_000, 0),)})
    assert (finding.level, finding.field) == ("warning", "O8")


@pytest.mark.parametrize(
    ("before", "now"),
    [
        (collecting(6_000, 0, stack=10_000), collecting(0, 6_000, stack=10_000)),
        (collecting(3_000, 3_000), collecting(1_900, 4_100)),
        (collecting(500, 0), collecting(500, 5_500)),
        (collecting(0, 6_000), collecting(6_000, 0)),
    ],
)
def test_recovery_that_hides_no_breach_or_is_no_change_of_box_is_not_asked(before, now):
    assert changes(now, history={2025: (before,)}) == []

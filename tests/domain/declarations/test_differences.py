from fractions import Fraction

from app.domain.checks.context import CheckContext
from app.domain.checks.run import check_declaration
from app.domain.declarations.assessment import Assessment, assess
from app.domain.declarations.differences import compare_assessments, compare_attachments
from app.domain.declarations.revision import FiledAttachment
from app.language.wording import ENGLISH
from tests.support.builders import balance
from tests.support.worksheets import PAINT, PRIMER, THINNER, worksheets


def assessed(*balances, reason=None, sheets=()):
    checked = check_declaration(balances, CheckContext(year=2019))
    reasons = {remark.key: reason for remark in assess(checked).warnings}
    return assess(checked, reasons=reasons, worksheets=sheets)


def figures(change):
    return {each.after.symbol: each for each in change.figures}


def worded(changes):
    return [
        tuple(x and ENGLISH.text(x) for x in (each.label, each.before, each.after))
        for each in changes
    ]


def test_each_flow_and_result_has_its_change():
    before, after = balance(I1=1_000, O1=100, O6=200), balance(I1=1_250, O1=100, O6=200)
    found = compare_assessments(assessed(before), assessed(after))
    shown = figures(found.balances[0])
    assert (shown["I1"].change, shown["I1"].change_pct) == (250, 25)
    assert (found.emissions.change, found.emissions.change_pct) == (250, Fraction("31.25"))
    # F / I goes from 700 / 1,000 to 950 / 1,250.
    assert (shown["F/I"].change, shown["F/I"].change_pct) == (6, None)
    assert not shown["O6"].is_changed
    assert "O2" not in shown


def test_zero_is_not_blank():
    before, after = balance(I1=1_000, O5=0, O6=0), balance(I1=1_000, O6=50, O8=0)
    shown = figures(compare_assessments(assessed(before), assessed(after)).balances[0])
    assert (shown["O5"].before.amount, shown["O5"].after.amount) == (0, None)
    assert [(shown[x].is_changed, shown[x].change) for x in ("O5", "O8")] == [(True, None)] * 2
    assert (shown["O6"].change, shown["O6"].change_pct) == (50, None)


def test_balances_are_added_removed_or_moved():
    before = assessed(balance(I1=900), balance("060201", I1=50), balance("060202", I1=7))
    after = assessed(balance("060307", I1=30), balance("060105", I1=900), balance("060201", I1=50))
    changes = compare_assessments(before, after).balances
    assert [each.kind for each in changes] == ["added", "moved", "same", "removed"]
    assert worded(changes[1].details) == [("SNAP code", "060108", "060105")]


def test_order_is_no_difference():
    paint, cleaning = balance(I1=900), balance("060201", I1=50)
    before = assessed(paint, cleaning, sheets=[worksheets(products=[PAINT, THINNER]), None])
    after = assessed(cleaning, paint, sheets=[None, worksheets(products=[THINNER, {}, PAINT])])
    assert compare_assessments(before, after).is_empty


def test_worksheet_rows_are_known_by_name():
    before = worksheets(products=[PAINT | {"returned": 0}, THINNER])
    after = worksheets(products=[PRIMER, PAINT | {"purchased": 61_000}])
    found = compare_assessments(*(assessed(balance(I1=9), sheets=[x]) for x in (before, after)))
    rows = found.balances[0].sheets[0].rows
    assert [(row.kind, row.name) for row in rows] == [
        ("added", "Primer"),
        ("changed", "Paint"),
        ("removed", "Thinner"),
    ]
    assert worded(rows[1].cells) == [("Purchases", "60,000", "61,000"), ("Returns", "0", None)]


def test_a_reason_in_other_words_is_a_change():
    sealed = balance(I1=1_000, O6=1_000)
    found = compare_assessments(assessed(sealed, reason="Closed"), assessed(sealed, reason="Idle"))
    assert worded(found.balances[0].reasons) == [("No emissions", "Closed", "Idle")]


def test_a_nil_return_is_not_a_fall_to_zero():
    nil = Assessment(balances=(), nil_reason="Closed")
    found = compare_assessments(assessed(balance(I1=900)), nil)
    assert (found.emissions.is_changed, found.emissions.change) == (True, None)
    assert worded(found.reasons) == [("Reason for a nil return", None, "Closed")]


def test_a_file_with_the_same_name_and_another_checksum_has_changed():
    def files(**checksums):
        return [FiledAttachment(name=k, size_bytes=1, sha256=v) for k, v in checksums.items()]

    found = compare_attachments(files(a="1", b="2", c="3"), files(a="1", b="9", d="4"))
    assert found == (("changed", "b"), ("added", "d"), ("removed", "c"))

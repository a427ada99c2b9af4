import pytest

from tests.support.builders import balance
from tests.support.checking import codes, only, words


def test_using_solvent_and_emitting_none_needs_a_reason():
    assert codes(balance(I1=100, O6=100)) == ["zero-emissions"]
    assert only("zero-emissions", balance(I1=100, emissions=0)).field == "emissions"
    assert codes(balance(I1=100, O6=99.999)) == []
    assert codes(balance(emissions=0)) == []


def test_equal_i2_and_o8_need_a_reason_unless_both_are_zero():
    assert "both 20 kg" in words(only("recovery-counted-twice", balance(I1=100, I2=20, O8=20)))
    assert codes(balance(I1=100, I2=20, O8=20.001)) == []
    assert codes(balance(I1=100, I2=0, O8=0)) == []


@pytest.mark.parametrize(
    ("flows", "asked"),
    [
        ({"O1": 1, "O5": 999}, False),
        ({"O1": 1, "O5": 999.001}, True),
        ({"O1": 0, "O5": 1}, True),
        ({"O1": 0, "O5": 0}, False),
        ({"O5": 999}, False),
    ],
)
def test_abatement_above_99_9_percent_needs_a_reason_where_o1_is_declared(flows, asked):
    assert ("abatement-implausible" in codes(balance(I1=2_000, **flows))) is asked


@pytest.mark.parametrize(
    ("snap", "asked"), [("060108", True), ("060201", True), ("060403", True), ("060307", False)]
)
def test_coaters_cleaners_and_printers_do_not_sell_solvent(snap, asked):
    assert ("sales-unexpected" in codes(balance(snap, I1=100, O7=1))) is asked
    assert "sales-unexpected" not in codes(balance(snap, I1=100, O7=0))


def test_a_sites_total_under_two_activities_or_beside_its_lines_needs_a_reason():
    code, total = "balance-counted-twice", {"I1": 35_500, "O6": 5_400}
    wood, metal = balance(snap="060107", **total), balance(snap="060108", **total)
    first = balance(snap="060108", installation="1", I1=21_300, O6=2_100)
    second = balance(snap="060108", installation="2", I1=14_200, O6=3_300)

    assert "35,500 kg" in words(only(code, wood, metal))
    assert "35,500 kg" in words(only(code, first, second, metal))
    assert "35,500 kg" in words(only(code, wood, first, second))
    assert not only(code, metal, balance(snap="060108", installation="twin", **total))
    assert not only(code, wood, balance(snap="060108", I1=35_500, O6=5_401))
    assert not only(code, *(balance(snap=x, I1=35_000, O6=5_400) for x in ("060107", "060108")))

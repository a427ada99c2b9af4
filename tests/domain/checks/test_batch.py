from dataclasses import replace
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.balance.balance import SiteBalance
from app.domain.balance.permits import PermitLimits
from app.domain.checks.batch import check_site_balances, check_site_years
from app.domain.checks.context import CheckContext
from app.domain.checks.run import check_declaration
from app.domain.checks.thresholds import Thresholds
from tests.support.builders import balance, tonnes


def row(facility_id, year, snap="060108", **flows):
    return SiteBalance(facility_id=facility_id, year=year, balance=balance(snap, **flows))


def codes_by_row(rows, **options):
    return [[each.code for each in one.findings] for one in check_site_balances(rows, **options)]


def test_rows_are_each_others_history_in_any_order():
    rows = [row("A", 2019, emissions=9_000), row("B", 2019, I1=1), row("A", 2018, emissions=1_000)]
    assert codes_by_row(rows) == [["trend-emissions"], [], []]
    assert [each.balance for each in check_site_balances(rows)] == [each.balance for each in rows]


def test_a_row_with_an_error_is_no_history():
    rows = [
        row("A", 2017, I1=9_000),
        row("A", 2018, I1=9_000, O6=-90_000),
        row("A", 2019, I1=9_100),
    ]
    assert codes_by_row(rows)[2] == []


def test_a_row_with_an_error_is_no_peer():
    rows = [row("Large", 2019, I1=900_000), *(row(name, 2019, I1=9_000) for name in "ABC")]
    assert codes_by_row([*rows, row("D", 2019, I1=9_000)])[0] == ["outlier-size"]
    assert codes_by_row([*rows, row("D", 2019, I1=9_000, O6=-1)])[0] == []


def test_stored_figures_are_history_and_peers_for_five_years():
    accepted = [row(name, 2014, emissions=9_000) for name in "ABCDE"]
    assert codes_by_row([row("A", 2015, I1=20_000)], accepted=accepted) == [["trend-emissions"]]
    assert codes_by_row([row("F", 2019, I1=900_000)], accepted=accepted) == [["outlier-size"]]
    assert codes_by_row([row("F", 2020, I1=900_000)], accepted=accepted) == [[]]


def test_a_row_takes_the_place_of_the_stored_figures_of_its_year():
    rows = [row("A", 2018, I1=9_000), row("A", 2019, I1=9_100)]
    assert codes_by_row(rows, accepted=[row("A", 2018, I1=1_000)]) == [[], []]


def test_duplicates_are_found_however_far_apart():
    rows = [row("A", 2019, I1=1), row("B", 2019, I1=1), row("A", 2018, I1=2), row("A", 2019, I1=1)]
    assert codes_by_row(rows) == [[], [], [], ["duplicate-balance"]]


TWO_YEARS = [
    row("A", 2019, I1=50_100),
    row("A", 2018, I1=50_000),
    row("A", 2018, "060201", I1=2_000),
    row("A", 2019, "060107", I1=1_000),
]


def test_a_finding_about_the_declaration_goes_on_its_first_row():
    assert codes_by_row(TWO_YEARS) == [["activity-missing"], [], [], []]


def test_grouped_by_declaration_that_finding_stays_apart():
    earlier, later = check_site_years(TWO_YEARS)
    assert (earlier[:3], later[:3]) == (("A", 2018, (1, 2)), ("A", 2019, (0, 3)))
    assert [each.impact_g for each in later.declaration.findings] == [tonnes(2)]
    assert not any(each.findings for each in later.declaration.balances)


def test_no_rows_give_no_results():
    assert check_site_balances([]) == []


SIZES_KG = st.sampled_from([9, 9_000, 9_500, 14_000, 30_000, 90_000, 9_000_000])
YEARS = st.dictionaries(st.sampled_from(["060108", "060201"]), SIZES_KG, min_size=1)


@settings(max_examples=60)
@given(st.lists(YEARS, min_size=3, max_size=13), st.integers(2001, 2012))
def test_a_year_in_a_file_is_checked_as_it_would_be_alone(years, lenient_year):
    def thresholds_of(year):
        return replace(Thresholds(), trend_factor=Decimal(4 if year == lenient_year else 2))

    history = {
        year: tuple(balance(snap, I1=kg) for snap, kg in sizes.items())
        for year, sizes in enumerate(years, 2000)
    }
    rows = [
        SiteBalance(facility_id="A", year=year, balance=each)
        for year, balances in history.items()
        for each in balances
    ]
    for _, year, _, in_file in check_site_years(rows, thresholds_of=thresholds_of):
        context = CheckContext(year=year, history=history, thresholds=thresholds_of(year))
        assert in_file == check_declaration(history[year], context)


def test_a_first_figure_is_held_against_the_peers_of_each_later_year():
    """It looks like a slip among small sites. Once large ones have joined, it is the baseline."""
    small = [row(f"S{n}", 2016, emissions=9_000) for n in range(5)]
    large = [row(f"L{n}", 2018, emissions=9_000_000) for n in range(9)]
    own = [row("A", 2016, emissions=9_000_000), row("A", 2017, emissions=9_000)]
    in_2018 = row("A", 2018, emissions=9_000)
    assert codes_by_row([in_2018, *own, *small])[0] == []
    assert codes_by_row([in_2018, *own, *small, *large])[0] == ["unit-slip"]


def test_a_changed_statement_is_judged_under_the_permit_as_in_a_filing():
    """8 % is fugitive: over the 5 % of a new coil line, and within its permit's 9 %."""
    coil = {"ied_activity": 7, "O1": 0, "O5": 92_000}
    rows = [
        row("A", 2018, "060105", I1=100_000, **coil),
        row("A", 2019, "060105", I1=100_001, existing=True, **coil),
    ]

    def codes(permits):
        _, later = check_site_years(rows, permits_of=lambda _site, _year: permits)
        return [each.code for each in later.declaration.all_findings()]

    assert "statement-changed" in codes({})
    permit = PermitLimits(reference="Order", fugitive_pct=Decimal(9))
    assert "statement-changed" not in codes({rows[0].balance.key: permit})

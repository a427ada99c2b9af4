import json

from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.balance.balance import Balance, BalanceMethod, SiteBalance
from app.domain.balance.flows import Flow
from app.domain.checks.batch import check_site_years
from app.domain.checks.codes import FINDING_TITLES
from app.domain.checks.run import doubtful_g
from tests.support.builders import balance
from tests.support.checking import codes, words

GRAMS = st.sampled_from([-1_000, 0, 1, 10**6, 3 * 10**6, 10**9, 10**14])
BALANCES = st.builds(
    Balance,
    snap=st.sampled_from([None, "060108", "060101", "060403", "x"]),
    installation=st.sampled_from(["", "{A}"]),
    method=st.sampled_from(BalanceMethod),
    flows_g=st.builds(
        lambda outputs, purchased: outputs | purchased,
        st.dictionaries(st.sampled_from(Flow), GRAMS, max_size=3),
        st.fixed_dictionaries({}, optional={Flow.I1: GRAMS}),
    ),
    stated_emissions_g=st.none() | GRAMS,
    ied_activity=st.sampled_from([None, 2, 8]),
    production=st.none() | st.decimals(-1, 9, places=0),
    production_unit=st.sampled_from([None, "cars", "t"]),
)
ROWS = st.builds(
    SiteBalance, facility_id=st.sampled_from("AB"), year=st.integers(2017, 2019), balance=BALANCES
)


@settings(max_examples=120)
@given(st.lists(ROWS, min_size=4, max_size=14))
def test_whatever_the_figures_each_finding_can_be_titled_read_and_stored(rows):
    for *_, declaration in check_site_years(rows):
        found = list(declaration.all_findings())
        for finding in found:
            assert finding.code in FINDING_TITLES
            assert words(finding).endswith(".")
            assert tuple(json.loads(json.dumps(finding.basis))) == finding.basis
            if finding.code.startswith(("trend-", "outlier-", "unit-slip")):
                assert finding.impact_g >= 0
        impacts_g = [finding.impact_g or 0 for finding in found]
        assert max(impacts_g, default=0) <= doubtful_g(declaration) <= sum(impacts_g)


def test_the_directives_checks_run_with_the_others():
    # Other coating above 15 t may lose 20 % as fugitive emissions, and this plant loses 90 %.
    assert codes(balance(I1=100_000, O1=10_000, ied_activity=8)) == ["limit-exceeded"]

from pydantic import TypeAdapter

from app.domain.checks.context import CheckContext
from app.domain.checks.outliers import intensity_range_pct, size_range_g
from app.domain.checks.peers import PeerScope, PeerStatistics, PeerValue, summarise_peers
from app.domain.checks.thresholds import Thresholds
from tests.support.builders import balance, kg, tonnes
from tests.support.checking import codes, only, words


def sites(emissions_t, *, snap="060108", nace=None, input_t=None):
    return [
        PeerValue(
            f"{snap}/{nace}/{number}", snap, nace, tonnes(amount), input_t and tonnes(input_t)
        )
        for number, amount in enumerate(emissions_t)
    ]


ALIKE = sites([41.3, 47.9, 52.345, 55.1, 61.7])
PEERS = summarise_peers(ALIKE)


def size_range(values, *, snap="060108", **context):
    return size_range_g(snap, CheckContext(year=2019, peers=summarise_peers(values), **context))


def test_ten_times_the_typical_site_passes_however_alike_the_sites_are():
    assert codes(balance(emissions=500_000), peers=PEERS) == []
    assert only("outlier-size", balance(emissions=500_000.001), peers=PEERS).impact_g == kg(
        450_000.001
    )


def test_a_hundred_times_the_typical_site_needs_a_reason_however_varied_they_are():
    assert size_range(sites([0.5, 5, 50, 500, 5_000])).highest == tonnes(5_000)


def test_between_the_two_the_limit_is_three_deviations_of_the_logarithm():
    # Half the sites lie within a factor of 2.2: 1.4826 × log10(2.2) = 0.5, and 10^1.5 = 31.62.
    highest_g = size_range(sites([10, 45.5, 100, 220, 900])).highest
    assert round(highest_g / tonnes(1)) == 3_162


def test_a_small_site_is_no_outlier():
    assert codes(balance(emissions=1), peers=PEERS) == []


def test_two_slips_among_five_sites_cannot_hide_each_other():
    peers = summarise_peers(sites([40, 50, 60, 45_000, 55_000]))
    assert only("outlier-size", balance(emissions=45_000_000), peers=peers)


def test_a_small_sector_falls_back_on_its_industry_then_on_all_sites():
    values = [*sites([9] * 4), *sites([9] * 5, snap="060201", nace="25.61Z")]
    assert size_range(values, snap="060201", nace="2561Z").group.scope is PeerScope.SNAP
    assert size_range(values, nace="C25.11").group.scope is PeerScope.NACE
    assert size_range(values, nace="NA").group.scope is PeerScope.ALL
    strict = Thresholds(fewest_peer_sites=6)
    assert size_range(values, snap="060201", thresholds=strict).group.scope is PeerScope.ALL


def test_the_first_site_to_file_is_still_asked_above_ten_thousand_tonnes():
    assert codes(balance(emissions=10_000_000)) == []
    assert only("outlier-size", balance(emissions=50_000_000)).impact_g == tonnes(40_000)


def test_a_large_site_is_explained_by_its_own_history():
    history = {2018: (balance(emissions=900_000),)}
    assert codes(balance(emissions=1_000_000), peers=PEERS, history=history) == []


def test_a_small_past_explains_nothing_and_sets_the_impact():
    history = {2018: (balance(emissions=70_000),)}
    finding = only("outlier-size", balance(emissions=1_000_000), peers=PEERS, history=history)
    assert finding.impact_g == tonnes(930)


def test_the_past_of_another_activity_explains_nothing():
    cars = balance("060101", emissions=900_000)
    finding = only(
        "outlier-size", cars, balance(emissions=600_000), peers=PEERS, history={2018: (cars,)}
    )
    assert finding.impact_g == tonnes(550)


def test_no_message_or_impact_gives_away_the_middle_site():
    finding = only("outlier-size", balance(emissions=900_000), peers=PEERS)
    assert "50,000 kg or so" in words(finding)
    assert finding.impact_g == tonnes(850)
    assert summarise_peers(sites([41.3, 47.9, 51.9, 55.1, 61.7])) == PEERS


def test_a_group_needs_five_sites_however_many_balances_they_have():
    assert summarise_peers(ALIKE[:4] * 3) == PeerStatistics()


def test_a_reason_does_not_lapse_when_the_peers_move():
    large = balance(emissions=900_000)
    others = summarise_peers(sites([20] * 7))
    assert (
        only("outlier-size", large, peers=PEERS).basis
        == only("outlier-size", large, peers=others).basis
    )


def test_a_share_emitted_more_than_30_points_from_the_sectors_needs_a_reason():
    peers = summarise_peers(sites([77, 79, 81.3, 83, 85], input_t=100))
    assert codes(balance(I1=100_000, O6=50_000), peers=peers) == []
    finding = only("outlier-intensity", balance(I1=100_000, O6=50_000.001), peers=peers)
    assert "About 80 % is typical" in words(finding)
    assert finding.impact_g == kg(30_000.001)


def test_an_unusual_share_that_was_accepted_before_is_a_note_and_needs_no_reason():
    peers = summarise_peers(sites([77, 79, 81, 83, 85], input_t=100))
    with_oxidiser = balance(I1=100_000, O5=85_000)

    accepted = {2018: (balance(I1=100_000, O5=84_000),)}
    finding = only("outlier-intensity", with_oxidiser, peers=peers, history=accepted)

    assert (finding.level, finding.impact_g) == ("note", None)
    assert only("outlier-intensity", with_oxidiser, peers=peers).level == "warning"


def test_a_varied_sector_allows_more():
    # The median distance from 50 % is 10 points, a deviation of 15.
    peers = summarise_peers(sites([20, 40, 50, 60, 90], input_t=100))
    _, lowest, highest = intensity_range_pct("060108", CheckContext(year=2019, peers=peers))
    assert (lowest, highest) == (5, 95)


def test_a_paint_makers_share_is_never_compared_with_that_of_painters():
    peers = summarise_peers(sites([77, 79, 81, 83, 85], input_t=100))
    assert codes(balance("060307", I1=100_000, O7=98_000), peers=peers) == []


def test_unknown_emissions_and_idle_sites_make_no_peers():
    blanks = [PeerValue(str(number), "060108", None, None, 5) for number in range(5)]
    assert summarise_peers([*blanks, *sites([0] * 5, input_t=0)]) == PeerStatistics()


def test_the_statistics_survive_storage_as_json():
    peers = summarise_peers(sites([77, 79, 81, 83, 85], nace="2561Z", input_t=100))
    adapter = TypeAdapter(PeerStatistics)
    assert adapter.validate_json(adapter.dump_json(peers)) == peers


def test_a_group_gives_the_levels_that_draw_a_sites_place():
    group = size_range(sites([5, 10, 20, 30, 30, 50, 60, 70, 70, 90, 9_000])).group
    below = (group.lower_decile, group.lower_quartile)
    above = (group.upper_quartile, group.upper_decile)
    # The lower quartile lies between 20 and 30 t, at √600 = 24.5, and keeps one digit.
    assert (*below, group.typical, *above) == tuple(map(tonnes, (10, 20, 50, 70, 90)))

"""What the chapter says. In the country of these tests, no operator stands alone unless so made."""

from dataclasses import replace
from decimal import Decimal

import pytest

from app.domain.inventory.account import Answer, Doubt
from app.domain.inventory.chapter.chapter import OwnWords
from app.domain.inventory.chapter.comparisons import comparisons
from app.domain.inventory.chapter.paragraphs import ParagraphTopic
from app.domain.inventory.chapter.telling import told_year
from app.domain.inventory.chapter.told import ToldDoubt
from app.domain.inventory.disclosure.public import review_disclosure
from app.domain.inventory.options import Fill, Options
from app.domain.inventory.plan import Activity, Method, Parameter, PlanSector, Technology
from app.domain.inventory.results import Notation
from app.domain.messages import verbatim
from app.domain.reference.nomenclature import snap_activities
from app.formats.documents.blocks import Heading, Paragraph
from app.formats.plans.reader import shipped_plan
from app.language.catalogue import Language
from app.language.wording import Wording
from tests.domain.inventory import test_splices as splices
from tests.support.chapters import FROZEN_AT, Read, chapter_of, version
from tests.support.snapshots import estimated, sector, site, snapshot

HOUSEHOLDS = PlanSector(
    nfr="2D3a",
    method=Method.ACTIVITY_FACTOR,
    activities=(
        Activity(
            series="population",
            technologies=(Technology(factor=Parameter(id="2D3a.per-capita.western-europe")),),
        ),
    ),
)
OWN = (sector("060101"), estimated("060103", "paint", 500), HOUSEHOLDS)
PLAN = (
    *OWN,
    *(
        sector(snap, None, notation=Notation.NOT_OCCURRING)
        for snap, each in snap_activities().items()
        if snap not in ("060101", "060103") and each.nfr != "2D3a"
    ),
)
CARS = {"ALPHA": (300, 180), "BETA": (200, 120), "GAMMA": (250, 100)}


def country(year=2019, *, cars=CARS, paint=2000, people=1_000_000, plan=PLAN, **fields):
    """Cars emit 400 t, buildings half of their paint, and households 1.8 kg a person."""
    balances = [site(name, "060101", *tonnes, year=year) for name, tonnes in cars.items()]
    statistics = {"population": (people, "persons")} | ({"paint": paint} if paint else {})
    return snapshot(plan, balances, year=year, statistics=statistics, **fields)


def recalculated(before, after, nfr="2D3d"):
    read = Read(chapter_of(after, previous=[before]))
    return read, read.tables[f"Recalculations of NMVOC from {nfr} (t)"]


@pytest.fixture(scope="module")
def read():
    return Read(chapter_of(country(2018, paint=4000), country(2019)))


def test_it_opens_with_the_last_years_total_and_tells_the_trend(read):
    assert "In 2019, solvent and product use emitted 3,200 t of" in read.text
    # 4,200 t to 3,200 t.
    assert "were 4,200 t in 2018 and 3,200 t in 2019. That is a fall of 24 %." in read.text
    assert read.tables["NMVOC emissions from 2D3d (t)"] == [
        ["Vehicle manufacture (060101)", "400", "400"],
        ["Painting of buildings and structures (060103)", "2,000", "1,000"],
        ["Total", "2,400", "1,400"],
    ]


def test_a_category_gives_its_methods_activity_and_cited_factors(read):
    assert read.tables["Methods and tiers in 2D3d"][0][1:] == [
        "Sum of the sites",
        "3",
        "2018 and 2019",
    ]
    assert read.tables["Activity in 2D3d"][0][1:] == ["750", "750"]
    assert read.tables["Factors by year in 2D3d"][0][1:] == ["533", "533"]
    # Table 3.1 of the Guidebook's chapter on 2D3a.
    assert read.tables["Factors used in 2D3a"][0][1:] == [
        "1.8",
        "kg/person",
        "0.6 to 3",
        "[2], Table 3.1",
    ]
    assert "[2] EMEP/EEA Guidebook 2019, 2.D.3.a Domestic solvent use" in read.text
    assert "The 95 % interval for 2019 is ±67 %." in read.text


def test_a_key_category_on_tier_1_is_marked(read):
    assert [
        row[1:] for row in read.tables["Key categories within solvent and product use"][:2]
    ] == [
        ["56 %", "50 %", "level and trend", "1"],
        ["44 %", "50 %", "level and trend", "2, 3"],
    ]
    assert "wholly or partly at Tier 1: Domestic solvent use (2D3a). A key" in read.text
    assert read.text.count("and still uses Tier 1") == 1


def test_a_small_category_on_tier_1_is_not_marked():
    text = Read(chapter_of(country(people=100_000))).text
    assert "None of the key categories uses Tier 1 in 2019." in text


def test_an_incomplete_figure_is_marked_and_is_never_called_a_fall():
    read = Read(chapter_of(country(2018), country(2019, paint=None)))
    assert read.tables["NMVOC emissions from 2D3d (t)"][1:] == [
        ["Painting of buildings and structures (060103)", "1,000", "NE"],
        ["Total", "1,400", "400†"],
    ]
    assert read.tables["NMVOC emissions by category and year (t)"][1][-1] == "2,200†"
    assert "emitted 2,200 t (incomplete) of" in read.text
    assert "The total is incomplete for 2019. Figures are missing in 2D3d." in read.text
    assert read.tables["What is missing from 2D3d"][0][1:] == [
        "2019",
        "Incomplete: a statistic is missing.",
    ]
    assert "The ranking is provisional" in read.text
    assert "a fall of" not in read.text
    assert "fell" not in read.text


def test_an_accepted_gap_shows_with_its_reason_and_on_each_total():
    gap = sector("060106", None, notation=Notation.NOT_ESTIMATED, accepted_gap_text="Few {boats}.")
    read = Read(chapter_of(country(plan=(gap, *(x for x in PLAN if x.snap != "060106")))))
    assert read.tables["What is missing from 2D3d"] == [
        ["Boat building (060106)", "2019", "Accepted gap: Few {boats}."]
    ]
    assert read.tables["NMVOC emissions by category and year (t)"][0][-1] == "3,200‡"


def test_a_statistic_that_is_filled_in_is_named_with_its_years():
    first = country(2018)
    later = replace(country(2019), statistics=first.statistics, options=Options(fill=Fill.CARRY))
    assert Read(chapter_of(first, later)).tables["Statistics used in 2D3d"] == [
        ["Paint", "[1]", "2019"]
    ]


def test_a_lone_operators_figures_and_name_are_nowhere():
    alone = {"SECRETCO": (Decimal("43.21"), Decimal("12.34"))}
    gone = site("GONECO", "060101", Decimal("76.5"), Decimal("23.4"), year=2018)
    lone = country(cars=alone)
    read = Read(chapter_of(replace(lone, balances=(*lone.balances, gone))))
    assert read.tables["NMVOC emissions from 2D3d (t)"][0][1] == "C†"
    assert (
        read.tables["NMVOC emissions from 2D3d (t)"][-1][1] == "≈1,013†"
    )  # 1,000 t, and the middle of 10 to 15 t
    assert read.tables["Activity in 2D3d"][0][1] == "C†"
    # 12.34 / 43.21 is 286 kg/t.
    for secret in ("SECRETCO", "GONECO", "43.2", "12.3", "76.5", "23.4", "286", "1 site"):
        assert secret not in read.text


def test_an_interval_that_stops_at_a_lone_sites_figure_keeps_its_lower_end():
    # 10,000 people emit 18 t, from 6 t, and no interval goes below the 9 t that the site reports.
    lone = snapshot(
        [HOUSEHOLDS], [site("X", "060408", 20, 9)], statistics={"population": (10_000, "persons")}
    )
    text = Read(chapter_of(lone)).text
    assert "reaches 67 % above the estimate. Its lower end is confidential." in text
    assert "50 %" not in text


def test_a_recalculation_is_split_by_cause():
    read, rows = recalculated(country(), country(cars=CARS | {"BETA": (200, 132)}, paint=1900))
    causes = "Corrected declarations +12.0 t Statistics −50.0 t"
    assert rows == [["2019", "1,400", "1,362", "−38.0", "−2.7 %", causes]]
    assert read.tables["Recalculations of NMVOC from all categories (t)"][0][1:3] == [
        "3,200",
        "3,162",
    ]
    assert "Statistics revised for 2019: Paint." in read.text
    assert "Recalculations of NMVOC from 2D3a (t)" not in read.tables
    assert "BETA" not in read.text


def test_causes_that_cancel_are_still_told():
    _, rows = recalculated(country(), country(cars=CARS | {"BETA": (200, 170)}, paint=1900))
    assert rows[0][3:] == ["0", "0 %", "Corrected declarations +50.0 t Statistics −50.0 t"]


def test_the_part_of_one_new_site_is_not_given():
    small = {"A": (20, 10), "B": (20, 11), "C": (20, 9)}
    after = country(cars=small | {"NEW": (20, Decimal("7.7"))}, paint=1900)
    read, rows = recalculated(country(cars=small), after)
    assert rows[0][-1] == "New sites (amount confidential) Statistics (amount confidential)"
    assert "7.70" not in read.text


def test_a_correction_within_a_protected_band_is_not_given():
    before, after = (country(cars={"X": (43, Decimal(emitted))}) for emitted in ("11.1", "13.4"))
    read, rows = recalculated(before, after)
    assert rows[0][3:] == ["≈0", "–", "Corrected declarations (within the rounding)"]
    assert "2.3" not in read.text


def test_a_new_estimate_is_not_taken_for_a_rise():
    read, _ = recalculated(country(paint=None), country())
    assert "sectors that only one of the two submissions estimates" in read.text


def test_a_change_of_method_is_named():
    plan = (estimated("060101", "paint", 100), *PLAN[1:])
    read, rows = recalculated(country(cars={}, plan=plan), country())
    assert (
        "Vehicle manufacture has moved from “Activity × factor” to “Sum of the sites”" in read.text
    )
    assert rows[0][1:4] == ["1,200", "1,400", "+200"]


def test_a_long_series_shows_a_few_years_in_each_section_and_all_in_the_annexes():
    read = Read(chapter_of(*(country(year, paint=year) for year in range(1990, 2026))))
    assert read.tables["Activity in 2D3d"][1][1:] == [
        f"{year:,}" for year in (1990, 2000, 2005, 2010, 2020, 2024, 2025)
    ]
    for caption in (
        "NMVOC emissions by category and year (t)",
        "Activity by sector and year in 2D3a and 2D3d",
    ):
        assert [row[0] for row in read.tables[caption]] == list(map(str, range(1990, 2026)))


def test_the_agencys_paragraphs_stand_under_their_heading_and_date_the_chapter():
    texts = {("2G", ParagraphTopic.IMPROVEMENTS): "First {x}.\n\nSecond."}
    words = OwnWords(texts=texts, edition=3, changed_at=FROZEN_AT)
    read = Read(chapter_of(country(), own_words=words))
    start = read.document.blocks.index(Heading("Planned improvements", 2))
    assert read.document.blocks[start + 1 : start + 3] == [
        Paragraph("First {x}."),
        Paragraph("Second."),
    ]
    assert "those of edition 3, of 1 February 2021" in read.text
    assert read.document.reference.endswith("text, edition 3")


def test_it_is_written_in_french_with_french_numbers():
    text = Read(chapter_of(country()), Wording(Language.FRENCH)).text
    assert "3 200 t" in text
    assert "1,8" in text


def test_a_doubt_is_told_by_its_kind_and_never_by_its_text_or_answer():
    frozen, doubt = (
        country(),
        {"nfr": "2D3d", "effect_t": 77, "figures": "", "message": verbatim("ALPHA")},
    )
    answer = Answer(key="", figures="", reason="ALPHA grew", by="Someone", on=FROZEN_AT.date())
    doubts = (
        Doubt(code="site-in-doubt", sector="060101", answer=answer, **doubt),
        Doubt(code="emissions-jump", **doubt),
    )
    inventory = replace(frozen.compile(), doubts=doubts)
    disclosure = review_disclosure(inventory, frozen, operators={x: x for x in CARS})
    read = Read(replace(chapter_of(frozen), years=[told_year(inventory, frozen, disclosure)]))
    assert read.tables["Doubts raised about 2D3d"] == [
        ["The whole category", "Emissions jumped", "", "2019"],
        ["Vehicle manufacture (060101)", "A site's figures are in doubt", "2019", ""],
    ]
    assert "ALPHA" not in read.text


def test_the_remaining_share_gives_its_coverage_and_reduction_factor():
    plan = [sector("060108", Method.REMAINING_SHARE, series="paint")]
    painters = [site(name, "060108", 100, 60, 20) for name in "ABC"]
    text = Read(chapter_of(snapshot(plan, painters))).text
    # 180 t of 180 + 700 × 0.8.
    assert "3 sites report 24 % of the emissions of 2019" in text
    assert "(060108) is 0.2 in 2019" in text


def test_an_overlap_gives_its_ratio_unless_that_rests_on_one_operator():
    def text(**options):
        return Read(chapter_of(splices.snapshot(splices.overlap(2010), **options))).text

    # The sites emit 120 t in 2010, where the factor gives 100 t.
    assert "Activity × factor, spliced" in (open_text := text())
    assert "is multiplied by 1.2," in open_text
    protected = text(
        operators=dict.fromkeys("ABCD", "one"),
        sites=[x for x in splices.SITES if x.facility_id == "A"],
    )
    assert "Spliced by overlap with the other method in 2010." in protected
    assert "multiplied by 0.3" not in protected


def test_comparisons_are_made_on_the_rounded_figure():
    lone = country(cars={"X": (900, Decimal("29.4"))}, paint=100)
    now = version(lone)
    checks = comparisons(now.inventory, lone, now.told, second=shipped_plan("tier-1"))
    # 50 t, and the middle of 20 to 30 t. The true figure is 79.4 t.
    assert [each.ours for each in checks if each.nfr == "2D3d"] == [75]


def test_a_fall_across_a_change_of_method_says_so_and_stays_out_of_the_title():
    plan = (
        replace(estimated("060101", "paint", 500), last_year=2018),
        replace(PLAN[0], first_year=2019),
        sector("060103", None, notation=Notation.NOT_OCCURRING),
        *PLAN[2:],
    )
    chapter = chapter_of(country(2018, cars={}, plan=plan), country(2019, plan=plan))
    changed = ToldDoubt(code="method-changed", sector="060101", answered=True)
    categories = chapter.last.categories
    categories["2D3d"] = replace(categories["2D3d"], doubts=(changed,))
    text = Read(chapter).text
    # Cars go from 1,000 t to 400 t.
    assert "a fall of 60 %. The method changed for 2019 in 2D3d, with no splice." in text
    assert "NMVOC from 2D3d, 2018 to 2019" in text
    assert "Emissions fell" not in text


def test_years_in_which_it_did_not_occur_are_told_with_the_plans_reason():
    none = replace(sector("060101", None, notation=Notation.NOT_OCCURRING), note_text="No car.")
    buildings = sector("060103", None, notation=Notation.NOT_OCCURRING)
    early = country(2017, cars={}, plan=(none, buildings, *PLAN[2:]))
    text = Read(chapter_of(early, country(2018), country(2019))).text
    assert "For 2017, it is reported as NO. NMVOC emissions were 1,400 t in 2018" in text
    assert "Vehicle manufacture (060101), NO for 2017: No car." in text


def test_a_recalculation_says_which_of_its_figures_was_incomplete():
    read, _ = recalculated(country(paint=None), country())
    assert "higher by 1,000 t, or 250 %. For 2019, the earlier figure was incomplete." in read.text


def test_a_statistic_whose_unit_changed_is_listed_once():
    later = country(2019)
    in_kt = tuple(
        replace(x, value=x.value / 1000, unit="k" + x.unit) if x.series == "paint" else x
        for x in later.statistics
    )
    assert in_kt != tuple(later.statistics)
    read = Read(chapter_of(country(2018), replace(later, statistics=in_kt)))
    assert read.tables["Statistics used in 2D3d"] == [["Paint", "[1]"]]

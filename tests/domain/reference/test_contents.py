from fractions import Fraction

import pytest

from app.domain.reference.conversions import paint_contents
from app.domain.reference.library import published_library
from app.domain.reference.rates import NoValueForYearError

LIBRARY = published_library()


def test_cepe_totals_are_rebuilt_from_their_terms_within_half_a_gram():
    assert len(paint_contents()) == 76
    for (country, year), content in paint_contents().items():
        rebuilt = LIBRARY.conversion(f"cepe.{country}", year=year).value
        assert len(content.terms_g_per_kg) == 20
        assert abs(rebuilt - content.printed_total_g_per_kg) <= Fraction(1, 2), (country, year)


def test_france_alone_keeps_its_2010_paint_content_in_later_years():
    assert LIBRARY.conversion("cepe.france.with-cleaning", year=2019).value == Fraction("90.1")
    with pytest.raises(NoValueForYearError):
        LIBRARY.conversion("cepe.spain.with-cleaning", year=2019)


def test_water_based_ink_is_mixed_in_at_its_corrected_content():
    # 1.8 × (1 − 0.385) + 0.05 × 0.385
    assert LIBRARY.conversion("ink.packaging", year=2019).value == Fraction("1.12625")


@pytest.mark.parametrize(
    ("year", "kg_per_kg", "rotogravure_kg_per_kg"),
    [(1990, 1.013, "0.225"), (2010, 0.935, "0.09"), (2019, 0.987, "0.06")],
)
def test_the_ink_mix_weights_each_content_by_its_share(year, kg_per_kg, rotogravure_kg_per_kg):
    all_printing = LIBRARY.conversion("ink.all", year=year).value
    other_printing = LIBRARY.conversion("ink.other-printing", year=year).value
    assert float(all_printing) == pytest.approx(kg_per_kg, abs=0.0005)
    assert all_printing - other_printing == Fraction(rotogravure_kg_per_kg)


def test_no_ink_content_is_invented_for_2000():
    with pytest.raises(NoValueForYearError):
        LIBRARY.conversion("ink.all", year=2000)

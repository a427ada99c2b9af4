from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.errors import InputError
from app.formats.numbers import DecimalMark, possible_readings, read_typed_number
from app.language.catalogue import Language
from app.language.wording import Wording

amounts = st.decimals(min_value=-(10**11), max_value=10**11, places=6) | st.decimals(
    min_value=0, max_value=1000, places=3
)
languages = st.sampled_from(Language)


@pytest.mark.parametrize("language", Language)
@pytest.mark.parametrize(
    "text",
    ["12 500,5", "12,500.5", "12.500,5", "12\u202f500.5", "12’500.5", "1.25005E4", " +12500,50 "],
)
def test_usual_spellings_are_read_in_either_language(text, language):
    assert read_typed_number(text, language) == Decimal("12500.5")


@pytest.mark.parametrize(
    ("text", "english", "french"),
    [("12,500", "12500", "12.5"), ("1,5", "1.5", "1.5"), ("0,500", "0.5", "0.5")],
)
def test_the_language_settles_only_a_comma_that_could_group_thousands(text, english, french):
    assert read_typed_number(text, Language.ENGLISH) == Decimal(english)
    assert read_typed_number(text, Language.FRENCH) == Decimal(french)


def test_a_dot_before_three_digits_is_decimal_in_english_and_refused_in_french():
    assert read_typed_number("12.500", Language.ENGLISH) == Decimal("12.5")
    with pytest.raises(InputError) as refusal:
        read_typed_number("12.500", Language.FRENCH)
    assert "Write 12500 or 12,5" in Wording().text(refusal.value.message)


@pytest.mark.parametrize("text", ["", "  ", "-", "–", " — "])
def test_a_blank_or_a_dash_is_not_zero(text):
    assert read_typed_number(text, Language.ENGLISH) is None


@pytest.mark.parametrize(
    "text",
    ["NaN", "inf", "1_000", "12 50", "1,2,3", "1.2.3", "12 kg", "1e999", "1e-999", "²", "9" * 99],
)
def test_anything_else_is_refused(text):
    with pytest.raises(InputError):
        read_typed_number(text, Language.ENGLISH)


@given(amounts, languages)
def test_what_a_field_or_a_page_shows_reads_back(amount, language):
    wording = Wording(language)
    assert read_typed_number(wording.editable(amount), language) == amount
    assert read_typed_number(wording.number(amount, 6), language) == amount


@given(amounts, st.sampled_from(["", " ", "\xa0", "'", "."]))
def test_any_grouping_goes_with_a_decimal_comma(amount, gap):
    text = f"{amount:,f}".translate({ord(","): gap, ord("."): ","})
    assert possible_readings(text)[DecimalMark.COMMA] == amount


@given(st.text("0123456789 .,'-+eE\0²", max_size=12) | st.text(max_size=8), languages)
def test_any_text_gives_a_finite_number_a_blank_or_a_refusal(text, language):
    try:
        number = read_typed_number(text, language)
    except InputError:
        return
    assert number is None or number.is_finite()

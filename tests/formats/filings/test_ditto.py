"""Two lines of one site must not be judged as two small sites."""

import pytest

from app.formats.filings.balances import read_balances
from app.formats.tables.faults import TableError


@pytest.mark.parametrize("word", ["idem", "Ditto", "dito", "as above"])
def test_a_word_for_the_row_above_is_no_site(word):
    text = f"facility_id,year,snap,unit,I1\nW1,2025,060107,t,14\n{word},2025,060107,t,13\n"
    with pytest.raises(TableError):
        read_balances(text.encode(), "f")

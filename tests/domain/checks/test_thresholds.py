from decimal import Decimal

import pytest

from app.domain.checks.codes import FINDING_TITLES
from app.domain.checks.thresholds import THRESHOLD_SETTINGS, Thresholds
from app.domain.errors import InputError


@pytest.mark.parametrize("setting", THRESHOLD_SETTINGS.values(), ids=THRESHOLD_SETTINGS)
def test_a_threshold_out_of_its_range_is_refused_at_its_field(setting):
    assert setting.code in FINDING_TITLES
    for value in (setting.lowest - 1, setting.highest + 1, Decimal("NaN")):
        with pytest.raises(InputError) as refusal:
            Thresholds(**{setting.name: value})
        assert refusal.value.field == setting.name


def test_an_error_cannot_start_before_its_warning():
    assert Thresholds(closure_warning_pct=Decimal(10)).closure_error_pct == 10
    with pytest.raises(InputError) as refusal:
        Thresholds(closure_warning_pct=Decimal("10.1"))
    assert refusal.value.field == "closure_error_pct"

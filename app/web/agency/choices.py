"""The options of the fields that name a category, an activity or a pollutant."""

from functools import cache

from app.domain.messages import Message, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities
from app.domain.reference.pollutants import pollutants


def coded(code: str, name: Message) -> tuple[str, Message]:
    return code, msg("{code} {name}", code=code, name=name)


@cache
def code_choices() -> dict[str, list[tuple[str, Message | str]]]:
    return {
        "nfr": [coded(nfr, label) for nfr, label in nfr_categories().items()],
        "snap": [coded(snap, each.label) for snap, each in snap_activities().items()],
        "pollutant": [(name, name) for name in pollutants()],
    }

"""A stored message gives sectors and categories by their codes. A page puts their names first."""

from dataclasses import replace

from app.domain.messages import Listing, Message, Param, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities

# A register id or a person's words can look like a code, so only these placeholders are read.
_HOLDING_CODES = frozenset({"nfr", "row", "categories", "sector", "other", "snaps", "codes"})


def with_code_names(message: Message) -> Message:
    def named(param: Param, *, is_code: bool) -> Param:
        if isinstance(param, Message):
            return with_code_names(param)
        if isinstance(param, Listing):
            return replace(param, items=tuple(named(x, is_code=is_code) for x in param.items))
        return _code_name(param) if is_code and isinstance(param, str) else param

    params = {key: named(x, is_code=key in _HOLDING_CODES) for key, x in message.params.items()}
    return replace(message, params=params)


def _code_name(code: str) -> Param:
    """A key of a plan's own, such as a subsector's, stays as it is."""
    activity = snap_activities().get(code)
    name = activity.label if activity else nfr_categories().get(code)
    return msg("{name} ({code})", name=name, code=code) if name else code

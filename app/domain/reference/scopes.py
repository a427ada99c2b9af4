"""The NFR category or SNAP code that a person means, however they wrote it."""

import re

from app.domain.errors import InputError
from app.domain.messages import Listing, msg
from app.domain.reference.nomenclature import nfr_categories, snap_activities

_SEPARATORS = re.compile(r"[\s.]")


def find_nfr(text: str) -> str:
    """The Guidebook writes `2.D.3.d` for 2D3d."""
    for nfr in nfr_categories():
        if nfr.lower() == _SEPARATORS.sub("", text).lower():
            return nfr
    raise InputError(
        msg(
            "“{text}” is not a solvent category. Use {known}.",
            text=text,
            known=Listing(tuple(nfr_categories()), "or"),
        ),
        field="nfr",
    )


def find_snap(text: str) -> str:
    snap = _SEPARATORS.sub("", text).zfill(6)
    if snap not in snap_activities():
        raise InputError(
            msg(
                "“{text}” is not a SNAP code for solvent use. Give six digits, such as 060108.",
                text=text,
            ),
            field="snap",
        )
    return snap

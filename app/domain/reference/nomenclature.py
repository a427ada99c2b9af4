"""SNAP activities and the NFR categories that they add up to, however a person writes them."""

import re
from dataclasses import dataclass
from functools import cache

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg
from app.domain.reference.loader import read_rows

# Roads and roofing are in 2D3, and are no solvent use.
ASPHALT = ("2D3b", "2D3c")
_SEPARATORS = re.compile(r"[\s.]")


@dataclass(frozen=True, slots=True)
class SnapActivity:
    snap: str
    nfr: str
    kind: str
    label: Message


@cache
def snap_activities() -> dict[str, SnapActivity]:
    return {
        row["snap"]: SnapActivity(row["snap"], row["nfr"], row["kind"], msg(row["label_text"]))
        for row in read_rows("snap.csv")
    }


@cache
def nfr_categories() -> dict[str, Message]:
    """Each category's label, in reporting order."""
    return {row["nfr"]: msg(row["label_text"]) for row in read_rows("nfr.csv")}


def code_name(key: str) -> Message | str:
    """Of a category, a sector or a subsector. A key that has no known code stays as it is."""
    code = key.partition("/")[0]
    activity = snap_activities().get(code)
    name = activity.label if activity else nfr_categories().get(code)
    return msg("{name} ({code})", name=name, code=key) if name else key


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

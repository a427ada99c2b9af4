"""SNAP activities and the NFR categories that they add up to."""

from dataclasses import dataclass
from functools import cache

from app.domain.messages import Message, msg
from app.domain.reference.loader import read_rows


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

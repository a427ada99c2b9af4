"""The solvent industry's end-use sectors: what each releases, and under which NFR categories."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from app.domain.messages import Message, msg
from app.domain.reference.citations import note_of
from app.domain.reference.loader import read_rows, read_toml
from app.domain.reference.rates import optional_number


@dataclass(frozen=True, slots=True, kw_only=True)
class EsigSector:
    """Roads map to 2D3b, which is not a solvent category. Two sectors have no release share."""

    id: str
    label: Message
    release_pct: Fraction | None
    lower_pct: Fraction | None
    upper_pct: Fraction | None
    nfr_shares_pct: dict[str, Fraction]
    note: Message | None


@dataclass(frozen=True, slots=True)
class EsigCorrections:
    non_solvent: Fraction
    coverage: Fraction


@cache
def esig_sectors() -> dict[str, EsigSector]:
    return {
        row["id"]: EsigSector(
            id=row["id"],
            label=msg(row["label_text"]),
            release_pct=optional_number(row, "release_pct"),
            lower_pct=optional_number(row, "lower_pct"),
            upper_pct=optional_number(row, "upper_pct"),
            nfr_shares_pct={
                nfr: Fraction(share) for nfr, share in row.items() if share and nfr.startswith("2D")
            },
            note=note_of(row),
        )
        for row in read_rows("esig.csv")
    }


@cache
def esig_corrections() -> EsigCorrections:
    printed = read_toml("esig.toml")
    return EsigCorrections(Fraction(printed["non_solvent"]), Fraction(printed["coverage"]))

"""The Guidebook's values for the solvent industry's sales, as one input that can be frozen."""

from dataclasses import dataclass

from app.domain.reference.esig import EsigCorrections, EsigSector, esig_corrections, esig_sectors


@dataclass(frozen=True, slots=True)
class EsigValues:
    uses: tuple[EsigSector, ...]
    corrections: EsigCorrections


def published_esig() -> EsigValues:
    return EsigValues(tuple(esig_sectors().values()), esig_corrections())


def sales_series(use: str) -> str:
    return f"esig_{use.replace('-', '_')}"

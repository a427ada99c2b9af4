"""The Guidebook's values for the solvent industry's sales, as one input that can be frozen."""

from dataclasses import dataclass

from app.domain.errors import InputError
from app.domain.messages import Message, msg
from app.domain.reference.esig import EsigCorrections, EsigSector, esig_corrections, esig_sectors


@dataclass(frozen=True, slots=True)
class EsigValues:
    uses: tuple[EsigSector, ...]
    corrections: EsigCorrections


@dataclass(frozen=True, slots=True, kw_only=True)
class EsigTrade:
    """A country that is in neither list is a net importer. The lists are those of the guidance."""

    country: str
    exporters: tuple[str, ...] = ("BE", "DE", "NL")
    balanced: tuple[str, ...] = ("GB", "FR", "IE")

    @property
    def listed(self) -> list[str]:
        return [_iso(code) for code in (*self.exporters, *self.balanced)]

    @property
    def is_exporter(self) -> bool:
        return _iso(self.country) in map(_iso, self.exporters)

    @property
    def is_importer(self) -> bool:
        return _iso(self.country) not in self.listed

    @property
    def labels(self) -> dict[str, Message]:
        """The series that the country needs."""
        labels: dict[str, Message] = {}
        for code in self.exporters if self.is_importer else [self.country] * self.is_exporter:
            chemicals = chemicals_series(code)
            labels |= {
                f"{chemicals}_production": msg("Chemicals produced: {country}", country=code),
                f"{chemicals}_imports": msg("Chemicals imported: {country}", country=code),
                f"{chemicals}_exports": msg("Chemicals exported: {country}", country=code),
            }
            if self.is_importer:
                labels[country_sales_series(code)] = msg("Solvent sales (ESIG): {name}", name=code)
        return labels


def published_esig() -> EsigValues:
    return EsigValues(tuple(esig_sectors().values()), esig_corrections())


def sales_series(use: str) -> str:
    return f"esig_{use.replace('-', '_')}"


def chemicals_series(country: str) -> str:
    return f"chemicals_{country.lower()}"


def country_sales_series(country: str) -> str:
    return f"esig_sales_{country.lower()}"


def _iso(code: str) -> str:
    """The Union's statistics write UK."""
    return "GB" if code == "UK" else code


def check_trade(trade: EsigTrade) -> None:
    for code in (trade.country, *trade.exporters, *trade.balanced):
        if not (len(code) == 2 and code.isascii() and code.isalpha() and code.isupper()):
            raise InputError(msg("“{code}” is not a country's code, such as AT.", code=code))
    listed = trade.listed
    if len(set(listed)) < len(listed):
        raise InputError(msg("Name each country once, as an exporter or as in balance."))
    if not trade.exporters:
        raise InputError(msg("Name at least one exporter."))

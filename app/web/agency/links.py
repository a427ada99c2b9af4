"""Where the figures of an inventory lead. The macros in `macros/inventory.html` follow these."""

from dataclasses import dataclass
from typing import Protocol

from app.domain.inventory.working import Basis, BasisKind
from app.domain.messages import Message, msg
from app.serving.routes import Addresses


class InventoryLinks(Protocol):
    def sector(self, key: str) -> str: ...

    def sites(self, key: str) -> str: ...

    def left_out(self) -> str: ...

    @property
    def source(self) -> Message:
        """What a chart names as its source."""

    def download(self, table: str) -> str: ...

    def basis(self, basis: Basis) -> str | None:
        """The page of what a step rests on, if it has one."""


@dataclass(frozen=True, slots=True)
class LiveLinks:
    """For the inventory as it stands today."""

    url: Addresses
    year: int
    plan_key: str

    def sector(self, key: str) -> str:
        return self.url("show_sector", year=self.year, key=key)

    def sites(self, key: str) -> str:
        return self.url("show_sector_sites", year=self.year, key=key)

    def left_out(self) -> str:
        return self.url("show_left_out", year=self.year)

    @property
    def source(self) -> Message:
        return msg("the inventory as it stands today")

    def download(self, table: str) -> str:
        if table == "balances":
            return self.url("download_counted_balances", year=self.year)
        return self.url("download_inventory_table", year=self.year, table=table)

    def basis(self, basis: Basis) -> str:
        match basis.kind:
            case BasisKind.SITES if basis.year == self.year:
                return self.sites(basis.key)
            case BasisKind.SITES:
                return f"{self.sites(basis.key)}?carried=yes"
            case BasisKind.STATISTIC:
                return f"{self.url('show_statistics', year=basis.year)}#value-{basis.key}"
            case BasisKind.FACTOR:
                return self.url("show_library_entry", entry_id=basis.key)
            case BasisKind.ESIG:
                return self.url("show_esig_values")
            case BasisKind.PLAN:
                return self.url("show_plan", key=self.plan_key)

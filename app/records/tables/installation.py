from sqlalchemy.orm import Mapped, mapped_column

from app.domain.installation import Installation
from app.records.tables.columns import Base, KeptJson


class StoredInstallation(Base):
    """One row, or none until something is chosen."""

    __tablename__ = "installation"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    chosen: Mapped[Installation] = mapped_column(KeptJson(Installation))
    logo_png: Mapped[bytes | None] = mapped_column(deferred=True)

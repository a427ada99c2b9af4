"""Settings, from environment variables that start with `SOLVENT_LEDGER_`."""

from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict

ENV_PREFIX = "SOLVENT_LEDGER_"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=ENV_PREFIX, env_ignore_empty=True, frozen=True)

    data_dir: Path = Path("data")
    database_url: SecretStr | None = None
    secret: SecretStr | None = Field(default=None, min_length=32)
    public_url: str = Field(default="http://127.0.0.1:8000", pattern=r"^https?://[^/\s]+/?$")
    """Links in mail start with it, and https makes cookies secure."""
    time_zone: ZoneInfo = ZoneInfo("Europe/Paris")
    """Where a deadline's midnight falls."""
    job_round_s: float = Field(default=5, gt=0)
    """How often the outbox and other background work are looked at."""
    synthetic: bool = False
    """Marks every page and document as showing invented data."""

    trusted_hosts: str = ""
    """Names to answer to, between commas, besides that of `public_url` and loopback."""
    trusted_proxies: str = "127.0.0.1"
    """The addresses or networks whose X-Forwarded-For is believed, between commas."""
    largest_request_mb: int = Field(default=50, gt=0)
    requests_per_minute: int = Field(default=3_000, gt=0)
    """From one address to one worker."""
    metrics_token: SecretStr | None = None

    sign_in_hours: float = Field(default=12, gt=0)
    require_two_step: bool = False
    """For inspectors, the agency and admins."""
    oidc_issuer: str | None = None
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = None

    smtp_host: str | None = None
    """Without one, notices appear in the portal alone."""
    smtp_port: int = 587
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_user: str | None = None
    smtp_password: SecretStr | None = None
    mail_from: str = "solvent-ledger@localhost"

    @property
    def uses_https(self) -> bool:
        return self.public_url.startswith("https://")

    def trusts_host(self, name: str) -> bool:
        listed = {each.strip().lower() for each in self.trusted_hosts.split(",")} - {""}
        own = (urlsplit(self.public_url).hostname, "127.0.0.1", "::1", "localhost")
        return name in own or name in listed or "*" in listed

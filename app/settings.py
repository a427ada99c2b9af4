"""Settings, from environment variables that start with `SOLVENT_LEDGER_`."""

import os
import re
from email.utils import parseaddr
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import (
    BaseSettings,
    InitSettingsSource,
    PydanticBaseSettingsSource,
    SettingsConfigDict,
    SettingsError,
)

ENV_PREFIX = "SOLVENT_LEDGER_"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=ENV_PREFIX, env_ignore_empty=True, frozen=True)

    data_dir: Path = Path("data")
    database_url: SecretStr | None = None
    database_prepared_statements: bool = True
    """Off for a pooler in transaction mode that cannot keep them."""
    secret: SecretStr | None = Field(default=None, min_length=32)
    former_secrets: SecretStr | None = None
    """Between commas. What they encrypted is put under `secret` as the portal starts."""
    public_url: str = "http://127.0.0.1:8000"
    """Links in mail start with it, and https makes cookies secure."""
    time_zone: ZoneInfo = ZoneInfo("Europe/Paris")
    """If given, it wins over the set-up page. Read `db.installation.time_zone`, and not this."""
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
    attachment_quota_mb: int = Field(default=2_000, gt=0)
    """For each site, over all its years."""
    clamd: str | None = None

    sign_in_hours: float = Field(default=12, gt=0)
    require_two_step: bool = False
    """For inspectors, the agency and admins."""
    oidc_issuer: str | None = None
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = None
    oidc_trust_email: bool = False
    """For an issuer that checks every address, and does not say so."""
    oidc_pkce: bool = True
    oidc_secret_in_body: bool = False
    oidc_sign_out: bool = True

    smtp_host: str | None = None
    """Without one, notices appear in the portal alone."""
    smtp_port: int = Field(default=587, ge=0, le=65_535)
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_user: str | None = None
    smtp_password: SecretStr | None = None
    mail_from: str = "solvent-ledger@localhost"

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: PydanticBaseSettingsSource,
        env_settings: PydanticBaseSettingsSource,
        dotenv_settings: PydanticBaseSettingsSource,
        file_secret_settings: PydanticBaseSettingsSource,
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return init_settings, env_settings, InitSettingsSource(settings_cls, _from_files())

    @field_validator("public_url")
    @classmethod
    def _has_no_path(cls, url: str) -> str:
        if not re.fullmatch(r"https?://[^/\s]+/?", url):
            raise ValueError(
                "give a scheme and a host alone, as in https://solvents.example.org. "
                "The portal cannot be served under a path"
            )
        return url

    @field_validator("database_url")
    @classmethod
    def _names_a_known_database(cls, url: SecretStr | None) -> SecretStr | None:
        if url and not re.match(r"(postgres(ql)?|sqlite)(\+\w+)?://", url.get_secret_value()):
            raise ValueError(
                "only PostgreSQL and SQLite are supported. "
                "Write postgresql://user:password@host/database, or leave it out for SQLite"
            )
        return url

    @field_validator("clamd")
    @classmethod
    def _is_an_address(cls, address: str | None) -> str | None:
        if address and not re.fullmatch(r"/.+|.+:[0-9]{1,5}", address):
            raise ValueError("give the path of its socket, or host:port")
        return address

    @property
    def fixes_time_zone(self) -> bool:
        return "time_zone" in self.model_fields_set

    @property
    def uses_https(self) -> bool:
        return self.public_url.startswith("https://")

    @property
    def sender(self) -> tuple[str, str]:
        """The name and address in `mail_from`. A name needs no quotes, whatever signs it has."""
        bare = re.fullmatch(r'([^"<>]*)<([^<>]*)>\s*', self.mail_from)
        return (bare[1].strip(), bare[2].strip()) if bare else parseaddr(self.mail_from)

    def trusts_host(self, name: str) -> bool:
        listed = {each.strip().lower() for each in self.trusted_hosts.split(",")} - {""}
        own = (urlsplit(self.public_url).hostname, "127.0.0.1", "::1", "localhost")
        return name in own or name in listed or "*" in listed


def _from_files() -> dict[str, str]:
    """Any setting may be in a file that `…_FILE` names, as Docker and systemd hand secrets over."""
    values = {}
    for name in Settings.model_fields:
        variable = ENV_PREFIX + name.upper()
        if not (path := os.environ.get(f"{variable}_FILE")):
            continue
        if os.environ.get(variable):
            raise SettingsError(f"{variable} and {variable}_FILE are both set. Keep one.")
        try:
            values[name] = Path(path).read_text(encoding="utf-8-sig").rstrip("\r\n")
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or "it is not text"
            raise SettingsError(
                f"{variable}_FILE names {path}, which cannot be read: {cause}."
            ) from None
        if not values[name]:
            raise SettingsError(f"{variable}_FILE names {path}, which is empty.")
    return values


def unknown_variables() -> list[str]:
    """Those that look like settings and are none, so are probably misspelt."""
    known = {
        ENV_PREFIX + name.upper() + end for name in Settings.model_fields for end in ("", "_FILE")
    }
    ours = (name for name in os.environ if name.upper().startswith(ENV_PREFIX))
    return sorted(
        x for x in ours if x.upper() not in known and not x.startswith(f"{ENV_PREFIX}TEST_")
    )

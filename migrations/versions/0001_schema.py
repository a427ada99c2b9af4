"""Create the schema."""

import sqlalchemy as sa
from alembic import op

from app.records.append_only import make_append_only

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "accounts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("language", sa.String(length=40), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=True),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("covers_all_areas", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("last_signed_in_at", sa.DateTime(), nullable=True),
        sa.Column("totp_secret", sa.Text(), nullable=True),
        sa.Column("totp_last_step", sa.Integer(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_accounts")),
        sa.UniqueConstraint("email", name=op.f("uq_accounts_email")),
    )
    op.create_table(
        "areas",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("parent_code", sa.Text(), nullable=True),
        sa.Column("population", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["parent_code"], ["areas.code"], name=op.f("fk_areas_parent_code")),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_areas")),
    )
    op.create_table(
        "attempt_counts",
        sa.Column("key_hash", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("key_hash", name=op.f("pk_attempt_counts")),
    )
    op.create_index(
        op.f("ix_attempt_counts_expires_at"), "attempt_counts", ["expires_at"], unique=False
    )
    op.create_table(
        "audit_log",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("event", sa.String(length=40), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=True),
        sa.Column("account_name", sa.Text(), nullable=True),
        sa.Column("facility_id", sa.Text(), nullable=True),
        sa.Column("year", sa.Integer(), nullable=True),
        sa.Column("details", sa.Text(), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_audit_log")),
        info={"append_only": True},
    )
    op.create_index(
        op.f("ix_audit_log_facility_id_year"), "audit_log", ["facility_id", "year"], unique=False
    )
    op.create_table(
        "campaigns",
        sa.Column("year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("opens_on", sa.Date(), nullable=False),
        sa.Column("deadline", sa.Date(), nullable=False),
        sa.Column("filing_consumption_g", sa.BigInteger(), nullable=False),
        sa.Column("filing_emissions_g", sa.BigInteger(), nullable=False),
        sa.Column("announced_on", sa.Date(), nullable=True),
        sa.Column("thresholds", sa.Text(), nullable=False),
        sa.Column("peers", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("year", name=op.f("pk_campaigns")),
    )
    op.create_table(
        "frozen_libraries",
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("content_json", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("sha256", name=op.f("pk_frozen_libraries")),
        info={"append_only": True},
    )
    op.create_table(
        "inventory_options",
        sa.Column("year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("options", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("year", name=op.f("pk_inventory_options")),
    )
    op.create_table(
        "inventory_plans",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_inventory_plans")),
    )
    op.create_table(
        "own_factors",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("entry", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_own_factors")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "password_links",
        sa.Column("token_hash", sa.Text(), nullable=False),
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("token_hash", name=op.f("pk_password_links")),
    )
    op.create_index(op.f("ix_password_links_email"), "password_links", ["email"], unique=False)
    op.create_index(
        op.f("ix_password_links_expires_at"), "password_links", ["expires_at"], unique=False
    )
    op.create_table(
        "plan_choice",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_plan_choice_only_one")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_plan_choice")),
    )
    op.create_table(
        "public_years",
        sa.Column("year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("published_at", sa.DateTime(), nullable=False),
        sa.Column("listed_sites", sa.Integer(), nullable=False),
        sa.Column("figures", sa.Text(), nullable=False),
        sa.Column("areas", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("year", name=op.f("pk_public_years")),
    )
    op.create_table(
        "scenarios",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("scenario", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_scenarios")),
        sa.UniqueConstraint("name", name=op.f("uq_scenarios_name")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "statistics",
        sa.Column("series", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("unit", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("uncertainty_pct", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("series", "year", name=op.f("pk_statistics")),
    )
    op.create_table(
        "stored_files",
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sha256", name=op.f("pk_stored_files")),
        info={"append_only": True},
    )
    op.create_table(
        "account_roles",
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("role", sa.String(length=40), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_account_roles_account_id")
        ),
        sa.PrimaryKeyConstraint("account_id", "role", name=op.f("pk_account_roles")),
    )
    op.create_table(
        "api_tokens",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("token_hash", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("ends_on", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_api_tokens_account_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_api_tokens")),
        sa.UniqueConstraint("token_hash", name=op.f("uq_api_tokens_token_hash")),
    )
    op.create_index(op.f("ix_api_tokens_account_id"), "api_tokens", ["account_id"], unique=False)
    op.create_table(
        "facilities",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("company", sa.Text(), nullable=True),
        sa.Column("siret", sa.Text(), nullable=True),
        sa.Column("nace", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("postcode", sa.Text(), nullable=True),
        sa.Column("town", sa.Text(), nullable=True),
        sa.Column("area_code", sa.Text(), nullable=True),
        sa.Column("longitude", sa.Double(), nullable=True),
        sa.Column("latitude", sa.Double(), nullable=True),
        sa.Column("opened_on", sa.Date(), nullable=True),
        sa.Column("closed_on", sa.Date(), nullable=True),
        sa.ForeignKeyConstraint(
            ["area_code"], ["areas.code"], name=op.f("fk_facilities_area_code")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_facilities")),
    )
    op.create_index(op.f("ix_facilities_area_code"), "facilities", ["area_code"], unique=False)
    op.create_index(op.f("ix_facilities_name"), "facilities", ["name"], unique=False)
    op.create_table(
        "frozen_inventories",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=True),
        sa.Column("frozen_at", sa.DateTime(), nullable=False),
        sa.Column("frozen_by", sa.Text(), nullable=False),
        sa.Column("emissions_t", sa.Double(), nullable=True),
        sa.Column("complete", sa.Boolean(), nullable=False),
        sa.Column("library_sha256", sa.Text(), nullable=False),
        sa.Column("terms_json", sa.Text(), nullable=False),
        sa.Column("result_json", sa.Text(), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["library_sha256"],
            ["frozen_libraries.sha256"],
            name=op.f("fk_frozen_inventories_library_sha256"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_frozen_inventories")),
        sa.UniqueConstraint("year", "name", name=op.f("uq_frozen_inventories_year_name")),
        info={"append_only": True},
    )
    op.create_table(
        "inspector_areas",
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("area_code", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_inspector_areas_account_id")
        ),
        sa.ForeignKeyConstraint(
            ["area_code"], ["areas.code"], name=op.f("fk_inspector_areas_area_code")
        ),
        sa.PrimaryKeyConstraint("account_id", "area_code", name=op.f("pk_inspector_areas")),
    )
    op.create_table(
        "kept_files",
        sa.Column("token", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.Column("kept_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_kept_files_account_id")
        ),
        sa.PrimaryKeyConstraint("token", "position", name=op.f("pk_kept_files")),
    )
    op.create_index(op.f("ix_kept_files_account_id"), "kept_files", ["account_id"], unique=False)
    op.create_index(op.f("ix_kept_files_kept_at"), "kept_files", ["kept_at"], unique=False)
    op.create_table(
        "notices",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("path", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("read_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_notices_account_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_notices")),
    )
    op.create_index(op.f("ix_notices_account_id"), "notices", ["account_id"], unique=False)
    op.create_table(
        "outbox",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=True),
        sa.Column("email", sa.Text(), nullable=True),
        sa.Column("language", sa.String(length=40), nullable=True),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("path", sa.Text(), nullable=False),
        sa.Column("is_secret", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=True),
        sa.Column("claimed_until", sa.DateTime(), nullable=True),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("last_error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["accounts.id"], name=op.f("fk_outbox_account_id")),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_outbox")),
    )
    op.create_index(op.f("ix_outbox_email"), "outbox", ["email"], unique=False)
    op.create_index(op.f("ix_outbox_expires_at"), "outbox", ["expires_at"], unique=False)
    op.create_index(
        op.f("ix_outbox_is_secret_due_at"), "outbox", ["is_secret", "due_at"], unique=False
    )
    op.create_table(
        "provider_identities",
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("issuer", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_provider_identities_account_id")
        ),
        sa.PrimaryKeyConstraint("account_id", "issuer", name=op.f("pk_provider_identities")),
        sa.UniqueConstraint(
            "issuer", "subject", name=op.f("uq_provider_identities_issuer_subject")
        ),
    )
    op.create_table(
        "public_sites",
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("emissions_g", sa.BigInteger(), nullable=False),
        sa.Column("area_name", sa.Text(), nullable=True),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("siret", sa.Text(), nullable=True),
        sa.Column("nace", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("postcode", sa.Text(), nullable=True),
        sa.Column("town", sa.Text(), nullable=True),
        sa.Column("area", sa.Text(), nullable=True),
        sa.Column("longitude", sa.Double(), nullable=True),
        sa.Column("latitude", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["year"], ["public_years.year"], name=op.f("fk_public_sites_year")),
        sa.PrimaryKeyConstraint("facility_id", "year", name=op.f("pk_public_sites")),
    )
    op.create_index(
        op.f("ix_public_sites_year_emissions_g"),
        "public_sites",
        ["year", "emissions_g"],
        unique=False,
    )
    op.create_table(
        "recovery_codes",
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("code_hash", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_recovery_codes_account_id")
        ),
        sa.PrimaryKeyConstraint("account_id", "code_hash", name=op.f("pk_recovery_codes")),
    )
    op.create_table(
        "reminders",
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("occasion", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_reminders_account_id")
        ),
        sa.ForeignKeyConstraint(["year"], ["campaigns.year"], name=op.f("fk_reminders_year")),
        sa.PrimaryKeyConstraint("year", "account_id", "occasion", name=op.f("pk_reminders")),
    )
    op.create_table(
        "screenings",
        sa.Column("year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("audit_position", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["year"], ["campaigns.year"], name=op.f("fk_screenings_year")),
        sa.PrimaryKeyConstraint("year", name=op.f("pk_screenings")),
    )
    op.create_table(
        "sign_ins",
        sa.Column("token_hash", sa.Text(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.Column("awaits_code", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_sign_ins_account_id")
        ),
        sa.PrimaryKeyConstraint("token_hash", name=op.f("pk_sign_ins")),
    )
    op.create_index(op.f("ix_sign_ins_account_id"), "sign_ins", ["account_id"], unique=False)
    op.create_table(
        "stored_progress",
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("areas", sa.Text(), nullable=False),
        sa.Column("counted_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["year"], ["campaigns.year"], name=op.f("fk_stored_progress_year")),
        sa.PrimaryKeyConstraint("year", name=op.f("pk_stored_progress")),
    )
    op.create_table(
        "access_requests",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("facility_id", sa.Text(), nullable=True),
        sa.Column("area_code", sa.Text(), nullable=True),
        sa.Column("site", sa.Text(), nullable=False),
        sa.Column("justification", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("state", sa.String(length=40), nullable=False),
        sa.Column("decided_at", sa.DateTime(), nullable=True),
        sa.Column("decider_name", sa.Text(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "facility_id IS NOT NULL OR area_code IS NOT NULL",
            name=op.f("ck_access_requests_has_a_place"),
        ),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_access_requests_account_id")
        ),
        sa.ForeignKeyConstraint(
            ["area_code"], ["areas.code"], name=op.f("fk_access_requests_area_code")
        ),
        sa.ForeignKeyConstraint(
            ["facility_id"], ["facilities.id"], name=op.f("fk_access_requests_facility_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_access_requests")),
    )
    op.create_index(
        op.f("ix_access_requests_account_id"), "access_requests", ["account_id"], unique=False
    )
    op.create_index(op.f("ix_access_requests_state"), "access_requests", ["state"], unique=False)
    op.create_table(
        "declarations",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(length=40), nullable=False),
        sa.Column("latest_number", sa.Integer(), nullable=False),
        sa.Column("counted_number", sa.Integer(), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.Column("nil_reason", sa.Text(), nullable=True),
        sa.Column("reasons", sa.Text(), nullable=False),
        sa.Column("preparer_ids", sa.Text(), nullable=False),
        sa.Column("submitted_at", sa.DateTime(), nullable=True),
        sa.Column("late", sa.Boolean(), nullable=False),
        sa.Column("emissions_g", sa.BigInteger(), nullable=True),
        sa.Column("doubtful_g", sa.BigInteger(), nullable=False),
        sa.Column("finding_codes", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "state = 'draft' OR latest_number > 0",
            name=op.f("ck_declarations_only_revisions_are_reviewed"),
        ),
        sa.CheckConstraint(
            "state IN ('draft', 'submitted', 'returned', 'approved')",
            name=op.f("ck_declarations_state"),
        ),
        sa.CheckConstraint(
            "counted_number BETWEEN 1 AND latest_number",
            name=op.f("ck_declarations_counted_exists"),
        ),
        sa.ForeignKeyConstraint(
            ["facility_id"], ["facilities.id"], name=op.f("fk_declarations_facility_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_declarations")),
        sa.UniqueConstraint("facility_id", "year", name=op.f("uq_declarations_facility_id_year")),
    )
    op.create_index(
        "ix_declarations_by_doubt",
        "declarations",
        ["doubtful_g", "finding_codes", "id", "state", "latest_number", "facility_id"],
        unique=False,
    )
    op.create_index(
        "ix_declarations_counted",
        "declarations",
        ["year", "id", "counted_number", "facility_id"],
        unique=False,
    )
    op.create_index(
        "ix_declarations_queue",
        "declarations",
        ["state", "doubtful_g", "finding_codes", "id", "latest_number", "facility_id"],
        unique=False,
        sqlite_where=sa.text("state = 'submitted'"),
        postgresql_where=sa.text("state = 'submitted'"),
    )
    op.create_index(
        op.f("ix_declarations_year_state_doubtful_g"),
        "declarations",
        ["year", "state", "doubtful_g"],
        unique=False,
    )
    op.create_table(
        "extensions",
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("deadline", sa.Date(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["facility_id"], ["facilities.id"], name=op.f("fk_extensions_facility_id")
        ),
        sa.ForeignKeyConstraint(["year"], ["campaigns.year"], name=op.f("fk_extensions_year")),
        sa.PrimaryKeyConstraint("facility_id", "year", name=op.f("pk_extensions")),
    )
    op.create_table(
        "permits",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("balance_key", sa.Text(), nullable=False),
        sa.Column("first_year", sa.Integer(), nullable=False),
        sa.Column("limits", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["facility_id"], ["facilities.id"], name=op.f("fk_permits_facility_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_permits")),
    )
    op.create_index(op.f("ix_permits_facility_id"), "permits", ["facility_id"], unique=False)
    op.create_table(
        "publications",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("frozen_id", sa.Integer(), nullable=False),
        sa.Column("published_at", sa.DateTime(), nullable=False),
        sa.Column("ended_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["frozen_id"], ["frozen_inventories.id"], name=op.f("fk_publications_frozen_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_publications")),
    )
    op.create_index(op.f("ix_publications_frozen_id"), "publications", ["frozen_id"], unique=False)
    op.create_table(
        "rulings",
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("must_file", sa.Boolean(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["facility_id"], ["facilities.id"], name=op.f("fk_rulings_facility_id")
        ),
        sa.ForeignKeyConstraint(["year"], ["campaigns.year"], name=op.f("fk_rulings_year")),
        sa.PrimaryKeyConstraint("facility_id", "year", name=op.f("pk_rulings")),
    )
    op.create_table(
        "site_grants",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=False),
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("role", sa.String(length=40), nullable=False),
        sa.Column("first_year", sa.Integer(), nullable=True),
        sa.Column("last_year", sa.Integer(), nullable=True),
        sa.Column("ends_on", sa.Date(), nullable=True),
        sa.CheckConstraint(
            "role IN ('operator', 'preparer')", name=op.f("ck_site_grants_site_role")
        ),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_site_grants_account_id")
        ),
        sa.ForeignKeyConstraint(
            ["facility_id"], ["facilities.id"], name=op.f("fk_site_grants_facility_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_site_grants")),
    )
    op.create_index(op.f("ix_site_grants_account_id"), "site_grants", ["account_id"], unique=False)
    op.create_index(
        op.f("ix_site_grants_facility_id"), "site_grants", ["facility_id"], unique=False
    )
    op.create_table(
        "transfers",
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("first_year", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("transferred_on", sa.Date(), nullable=False),
        sa.Column("recorded_at", sa.DateTime(), nullable=False),
        sa.Column("former", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["facility_id"], ["facilities.id"], name=op.f("fk_transfers_facility_id")
        ),
        sa.PrimaryKeyConstraint("facility_id", "first_year", name=op.f("pk_transfers")),
    )
    op.create_table(
        "attachments",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("size_bytes", sa.Integer(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("added_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["declaration_id"], ["declarations.id"], name=op.f("fk_attachments_declaration_id")
        ),
        sa.ForeignKeyConstraint(
            ["sha256"], ["stored_files.sha256"], name=op.f("fk_attachments_sha256")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_attachments")),
        sqlite_autoincrement=True,
    )
    op.create_index(
        op.f("ix_attachments_declaration_id"), "attachments", ["declaration_id"], unique=False
    )
    op.create_table(
        "draft_balances",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("unit", sa.String(length=40), nullable=False),
        sa.Column("entries", sa.Text(), nullable=False),
        sa.Column("worksheets", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["declaration_id"], ["declarations.id"], name=op.f("fk_draft_balances_declaration_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_draft_balances")),
        sqlite_autoincrement=True,
    )
    op.create_index(
        op.f("ix_draft_balances_declaration_id"), "draft_balances", ["declaration_id"], unique=False
    )
    op.create_table(
        "revisions",
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("origin", sa.String(length=40), nullable=False),
        sa.Column("draft_version", sa.Integer(), nullable=True),
        sa.Column("signer_id", sa.Integer(), nullable=True),
        sa.Column("signed_at", sa.DateTime(), nullable=False),
        sa.Column("is_nil", sa.Boolean(), nullable=False),
        sa.Column("content_json", sa.Text(), nullable=False),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["declaration_id"], ["declarations.id"], name=op.f("fk_revisions_declaration_id")
        ),
        sa.ForeignKeyConstraint(
            ["signer_id"], ["accounts.id"], name=op.f("fk_revisions_signer_id")
        ),
        sa.PrimaryKeyConstraint("declaration_id", "number", name=op.f("pk_revisions")),
        info={"append_only": True},
    )
    op.create_table(
        "waiver_requests",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("balance", sa.Text(), nullable=False),
        sa.Column("finding", sa.Text(), nullable=False),
        sa.Column("explanation", sa.Text(), nullable=False),
        sa.Column("requested_by_id", sa.Integer(), nullable=False),
        sa.Column("requested_at", sa.DateTime(), nullable=False),
        sa.Column("granted", sa.Boolean(), nullable=True),
        sa.Column("decision_reason", sa.Text(), nullable=True),
        sa.Column("decided_by_id", sa.Integer(), nullable=True),
        sa.Column("decided_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["decided_by_id"], ["accounts.id"], name=op.f("fk_waiver_requests_decided_by_id")
        ),
        sa.ForeignKeyConstraint(
            ["declaration_id"], ["declarations.id"], name=op.f("fk_waiver_requests_declaration_id")
        ),
        sa.ForeignKeyConstraint(
            ["requested_by_id"], ["accounts.id"], name=op.f("fk_waiver_requests_requested_by_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_waiver_requests")),
    )
    op.create_index(
        op.f("ix_waiver_requests_declaration_id"),
        "waiver_requests",
        ["declaration_id"],
        unique=False,
    )
    op.create_table(
        "agency_queries",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("asked_by_id", sa.Integer(), nullable=False),
        sa.Column("asked_by_name", sa.Text(), nullable=False),
        sa.Column("asked_at", sa.DateTime(), nullable=False),
        sa.Column("answer", sa.Text(), nullable=True),
        sa.Column("closed_by_name", sa.Text(), nullable=True),
        sa.Column("closed_at", sa.DateTime(), nullable=True),
        sa.Column("reopened", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["asked_by_id"], ["accounts.id"], name=op.f("fk_agency_queries_asked_by_id")
        ),
        sa.ForeignKeyConstraint(
            ["declaration_id", "number"],
            ["revisions.declaration_id", "revisions.number"],
            name=op.f("fk_agency_queries_declaration_id_number"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_agency_queries")),
    )
    op.create_index(
        op.f("ix_agency_queries_closed_at"), "agency_queries", ["closed_at"], unique=False
    )
    op.create_index(
        op.f("ix_agency_queries_declaration_id"), "agency_queries", ["declaration_id"], unique=False
    )
    op.create_table(
        "amendment_requests",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("requested_by_id", sa.Integer(), nullable=False),
        sa.Column("requested_by_name", sa.Text(), nullable=False),
        sa.Column("requested_at", sa.DateTime(), nullable=False),
        sa.Column("granted", sa.Boolean(), nullable=True),
        sa.Column("decision_reason", sa.Text(), nullable=True),
        sa.Column("decided_by_name", sa.Text(), nullable=True),
        sa.Column("decided_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["declaration_id", "number"],
            ["revisions.declaration_id", "revisions.number"],
            name=op.f("fk_amendment_requests_declaration_id_number"),
        ),
        sa.ForeignKeyConstraint(
            ["requested_by_id"], ["accounts.id"], name=op.f("fk_amendment_requests_requested_by_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_amendment_requests")),
    )
    op.create_index(
        op.f("ix_amendment_requests_declaration_id"),
        "amendment_requests",
        ["declaration_id"],
        unique=False,
    )
    op.create_table(
        "edited_sheets",
        sa.Column("balance_id", sa.Integer(), nullable=False),
        sa.Column("sheet", sa.Text(), nullable=False),
        sa.Column("edits", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["balance_id"],
            ["draft_balances.id"],
            name=op.f("fk_edited_sheets_balance_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("balance_id", "sheet", name=op.f("pk_edited_sheets")),
    )
    op.create_table(
        "frozen_revisions",
        sa.Column("frozen_id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("revision_hash", sa.Text(), nullable=False),
        sa.Column("is_nil", sa.Boolean(), nullable=False),
        sa.Column("facility_id", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("operator", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("siret", sa.Text(), nullable=True),
        sa.Column("nace", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("postcode", sa.Text(), nullable=True),
        sa.Column("town", sa.Text(), nullable=True),
        sa.Column("area", sa.Text(), nullable=True),
        sa.Column("longitude", sa.Double(), nullable=True),
        sa.Column("latitude", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["declaration_id", "number"],
            ["revisions.declaration_id", "revisions.number"],
            name=op.f("fk_frozen_revisions_declaration_id_number"),
        ),
        sa.ForeignKeyConstraint(
            ["frozen_id"], ["frozen_inventories.id"], name=op.f("fk_frozen_revisions_frozen_id")
        ),
        sa.PrimaryKeyConstraint("frozen_id", "declaration_id", name=op.f("pk_frozen_revisions")),
        info={"append_only": True},
    )
    op.create_index(
        op.f("ix_frozen_revisions_declaration_id"),
        "frozen_revisions",
        ["declaration_id"],
        unique=False,
    )
    op.create_table(
        "revision_balances",
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("snap", sa.Text(), nullable=True),
        sa.Column("ied_activity", sa.Integer(), nullable=True),
        sa.Column("totals_only", sa.Boolean(), nullable=False),
        sa.Column("purchased_g", sa.BigInteger(), nullable=True),
        sa.Column("consumption_g", sa.BigInteger(), nullable=True),
        sa.Column("collected_g", sa.BigInteger(), nullable=True),
        sa.Column("emissions_g", sa.BigInteger(), nullable=False),
        sa.Column("balance", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["declaration_id", "number"],
            ["revisions.declaration_id", "revisions.number"],
            name=op.f("fk_revision_balances_declaration_id_number"),
        ),
        sa.PrimaryKeyConstraint(
            "declaration_id", "number", "position", name=op.f("pk_revision_balances")
        ),
        info={"append_only": True},
    )
    op.create_index(
        "ix_revision_balances_sums",
        "revision_balances",
        [
            "declaration_id",
            "number",
            "snap",
            "ied_activity",
            "totals_only",
            "purchased_g",
            "collected_g",
            "emissions_g",
        ],
        unique=False,
    )
    op.create_table(
        "threads",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("balance_key", sa.Text(), nullable=True),
        sa.Column("field", sa.Text(), nullable=True),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("internal", sa.Boolean(), nullable=False),
        sa.Column("state", sa.String(length=40), nullable=False),
        sa.ForeignKeyConstraint(
            ["declaration_id", "number"],
            ["revisions.declaration_id", "revisions.number"],
            name=op.f("fk_threads_declaration_id_number"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_threads")),
    )
    op.create_index(op.f("ix_threads_declaration_id"), "threads", ["declaration_id"], unique=False)
    op.create_table(
        "transitions",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("declaration_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("action", sa.String(length=40), nullable=False),
        sa.Column("account_id", sa.Integer(), nullable=True),
        sa.Column("account_name", sa.Text(), nullable=True),
        sa.Column("comment", sa.Text(), nullable=True),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name=op.f("fk_transitions_account_id")
        ),
        sa.ForeignKeyConstraint(
            ["declaration_id", "number"],
            ["revisions.declaration_id", "revisions.number"],
            name=op.f("fk_transitions_declaration_id_number"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transitions")),
        info={"append_only": True},
    )
    op.create_index(
        op.f("ix_transitions_declaration_id"), "transitions", ["declaration_id"], unique=False
    )
    op.create_table(
        "posts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("thread_id", sa.Integer(), nullable=False),
        sa.Column("author_id", sa.Integer(), nullable=False),
        sa.Column("author_name", sa.Text(), nullable=False),
        sa.Column("from_site", sa.Boolean(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["author_id"], ["accounts.id"], name=op.f("fk_posts_author_id")),
        sa.ForeignKeyConstraint(["thread_id"], ["threads.id"], name=op.f("fk_posts_thread_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_posts")),
        info={"append_only": True},
    )
    op.create_index(op.f("ix_posts_thread_id"), "posts", ["thread_id"], unique=False)
    make_append_only(
        "audit_log",
        "frozen_inventories",
        "frozen_libraries",
        "frozen_revisions",
        "posts",
        "revision_balances",
        "revisions",
        "stored_files",
        "transitions",
    )

"""`solvent-ledger serve`."""

import gc
import os
import tempfile
from typing import Annotated

import typer


def command(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    workers: Annotated[int, typer.Option(min=1, help="Use PostgreSQL for more than one.")] = 1,
) -> None:
    """Serve the portal. The schema is brought up to date first."""
    import uvicorn

    from app.cli.database import open_database
    from app.serving.logs import LOG_CONFIG
    from app.serving.observation import METRICS_DIR_VARIABLE
    from app.settings import ENV_PREFIX

    with open_database() as database:
        settings = database.settings
    os.environ.setdefault(f"{ENV_PREFIX}PUBLIC_URL", f"http://127.0.0.1:{port}")
    with tempfile.TemporaryDirectory(prefix="solvent-ledger-metrics-") as metrics_dir:
        if workers > 1:
            os.environ.setdefault(METRICS_DIR_VARIABLE, metrics_dir)
        uvicorn.run(
            f"{__name__}:{worker_app.__name__}",
            factory=True,
            host=host,
            port=port,
            workers=workers,
            log_config=LOG_CONFIG,
            access_log=False,
            server_header=False,
            forwarded_allow_ips=settings.trusted_proxies,
            # Longer than a proxy's usual 60 s, or it may reuse a connection just as that closes.
            timeout_keep_alive=75,
            timeout_worker_healthcheck=30,
        )


def worker_app() -> object:
    """The application, with all that it has loaded put out of the garbage collector's way."""
    from app.main import create_app

    app = create_app()
    # Each full collection would stop the worker while it searched these for cycles.
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)
    return app

"""`solvent-ledger serve`."""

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

    with open_database():
        pass
    uvicorn.run("app.main:create_app", factory=True, host=host, port=port, workers=workers)

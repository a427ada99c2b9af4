"""The bar of a long command. It shows on a terminal alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress

from app.cli.console import plain, tell
from app.domain.messages import Message


@contextmanager
def progress(*, logs: bool = True) -> Iterator[Callable[[Message | str, int, int], None]]:
    """With `logs`, what is no terminal gets a line for each stage."""
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Reading", total=None)

        def show(stage: Message | str, done: int, total: int) -> None:
            bar.update(task, description=plain(stage), completed=done, total=total)
            if logs and not (done or console.is_terminal) and total:
                tell(f"{plain(stage)} ({total})…")

        yield show

"""Run a command, and print its seconds and its peak memory in bytes.

A child's peak starts from that of its parent, so the parent must be as small as this.
"""

import re
import resource
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

_LOOK_EVERY_S = 0.5


def _memory_bytes(process_id: str) -> int:
    """Of a process and those that it forked, with shared pages counted once. Linux alone tells."""
    folder = Path("/proc", process_id)
    with suppress(OSError):
        own_kb = re.findall(r"^Pss: +(\d+)", (folder / "smaps_rollup").read_text(), re.MULTILINE)
        forked = (folder / "task" / process_id / "children").read_text().split()
        return 1024 * sum(map(int, own_kb)) + sum(map(_memory_bytes, forked))
    return 0


def _watch(process_id: int, seen_bytes: list[int]) -> None:
    while True:
        seen_bytes.append(_memory_bytes(str(process_id)))
        time.sleep(_LOOK_EVERY_S)


if __name__ == "__main__":
    started, seen_bytes = time.perf_counter(), [0]
    with subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL) as command:
        threading.Thread(target=_watch, args=(command.pid, seen_bytes), daemon=True).start()
    elapsed_s = time.perf_counter() - started
    largest = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(elapsed_s, max(largest if sys.platform == "darwin" else largest * 1024, *seen_bytes))
    sys.exit(command.returncode)

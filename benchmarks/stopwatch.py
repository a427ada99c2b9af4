"""Run a command, and print its seconds and its peak memory in bytes.

A child's peak starts from that of its parent, so the parent must be as small as this.
"""

import resource
import subprocess
import sys
import time

if __name__ == "__main__":
    started = time.perf_counter()
    finished = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)
    elapsed_s = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(elapsed_s, peak if sys.platform == "darwin" else peak * 1024)
    sys.exit(finished.returncode)

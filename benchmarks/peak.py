"""A script: run the command, then print its seconds and peak kilobytes to standard error."""

import os
import sys
import time

if __name__ == "__main__":
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
    print(f"\n{time.perf_counter() - start} {usage.ru_maxrss}", file=sys.stderr)
    sys.exit(bool(status))

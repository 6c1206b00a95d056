"""What the adapter does only on the embedded server, whose Python workers serve this client alone."""

from __future__ import annotations

import functools
import gc
import os
import signal
import sys
import threading
import time

_POLL_SECONDS = 0.25


@functools.cache
def settle_in(lease_file: str) -> None:
    """`lease_file` exists for as long as the client's session is open."""
    # Between tasks Spark collects garbage and lists every archive on the path again: half of what a small task costs.
    gc.freeze()
    sys.path[:] = [entry for entry in sys.path if not entry.endswith(".jar")]
    for entry in [entry for entry in sys.path_importer_cache if ".jar" in entry]:
        del sys.path_importer_cache[entry]

    main = sys.modules["__main__"].__spec__
    if main is not None and main.name == "pyspark.daemon":
        threading.Thread(target=_leave_with_session, args=(lease_file, os.getppid()), daemon=True).start()


def _leave_with_session(lease_file: str, daemon: int) -> None:
    """Spark starts a daemon for each session, and never stops it. When it stops, so do its workers."""
    while os.path.exists(lease_file):
        time.sleep(_POLL_SECONDS)
    if os.getppid() == daemon:
        os.kill(daemon, signal.SIGTERM)

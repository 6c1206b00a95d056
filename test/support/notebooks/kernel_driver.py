"""Starts the Jupyter kernel that is named, and relays it as lines of JSON.

A line of input is a cell's code, or null to interrupt. A line of output is a message of the kernel's, and a cell's
last is its `execute_reply`.
"""

from __future__ import annotations

import json
import queue
import sys
import threading
import time
from collections.abc import Mapping
from typing import Any

from jupyter_client.blocking import BlockingKernelClient
from jupyter_client.manager import start_new_kernel

END = "The cell's outputs end here."
PATIENCE_SECONDS = 200


def relay(message: Mapping[str, Any]) -> None:
    print(json.dumps({"type": message["msg_type"], **message["content"]}), flush=True)


def execute(client: BlockingKernelClient, code: str) -> Mapping[str, Any]:
    """tslab aborts the cells that closely follow one that failed."""
    while True:
        reply: Mapping[str, Any] = client.execute(code, allow_stdin=False, reply=True, timeout=PATIENCE_SECONDS)
        if reply["content"]["status"] != "abort":
            return reply
        time.sleep(0.1)


def relay_outputs(client: BlockingKernelClient, ended: threading.Semaphore) -> None:
    while True:
        message = client.get_iopub_msg()
        if END in message["content"].get("text", ""):
            ended.release()
        else:
            relay(message)


def main() -> None:
    manager, client = start_new_kernel(startup_timeout=PATIENCE_SECONDS, kernel_name=sys.argv[1], stdout=sys.stderr)
    cells: queue.Queue[str] = queue.Queue()
    ended = threading.Semaphore(0)

    def run_cells() -> None:
        while True:
            reply = execute(client, cells.get())
            # Deno may say that it is idle before it sends a cell's last outputs. They do keep their order.
            execute(client, f"console.log({json.dumps(END)})")
            ended.acquire()
            relay(reply)

    def give_up(failure: threading.ExceptHookArgs) -> None:
        relay({"msg_type": "failure", "content": {"reason": repr(failure.exc_value)}})

    threading.excepthook = give_up
    threading.Thread(target=relay_outputs, args=(client, ended), daemon=True).start()
    threading.Thread(target=run_cells, daemon=True).start()
    try:
        for line in sys.stdin:
            code = json.loads(line)
            if code is None:
                manager.interrupt_kernel()
            else:
                cells.put(code)
    finally:
        manager.shutdown_kernel(now=True)


main()

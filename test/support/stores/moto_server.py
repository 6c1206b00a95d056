"""Serves moto's S3 on loopback until standard input closes. Its arguments are a port and the keys that it accepts."""

import json
import logging
import os
import re
import sys
import threading
from collections.abc import Iterable
from typing import Any

from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug.serving import make_server
from werkzeug.wrappers import Request, Response

port, *keys = sys.argv[1:]
s3 = create_backend_app("s3")
seen: list[dict[str, object]] = []
turn = threading.Lock()


def serve(environ: dict[str, Any], start: Any) -> Iterable[bytes]:
    """moto takes any key, so this refuses the unknown ones as S3 does. `/_requests` tells what was asked."""
    request = Request(environ)
    if request.path == "/_requests":
        return Response(json.dumps(seen))(environ, start)
    signed = re.search(r"Credential=([^/]+)/", request.headers.get("Authorization", ""))
    key = signed and signed[1]
    if key is None or key in keys:
        with turn:
            response = Response.from_app(s3, environ, buffered=True)
    else:
        response = Response("<Error><Code>InvalidAccessKeyId</Code><Message>Unknown key.</Message></Error>", 403)
    sent = len(response.get_data()) if request.method == "GET" and not request.query_string else 0
    seen.append(
        {
            "method": request.method,
            "path": request.path,
            "query": request.query_string.decode(),
            "key": key,
            "bytes": sent,
        }
    )
    return response(environ, start)


logging.getLogger("werkzeug").setLevel(logging.ERROR)
server = make_server("127.0.0.1", int(port), serve, threaded=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
print(server.server_port, flush=True)
sys.stdin.read()
os._exit(0)

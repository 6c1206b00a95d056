"""Object stores for the sidecar, through pyarrow's file systems. The requests are described in stores/stores.ts."""

from __future__ import annotations

import ctypes
import datetime
import functools
import json
import os
import re
import struct
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .heartbeat import Heartbeat
from .sidecar import Frame, Sidecar
from .store_settings import BadAddress, Place, arguments_for, place_of

_SESSION_OPTIONS = "spark.gbx.stores.secret"
_KEY_FILE = "GOOGLE_APPLICATION_CREDENTIALS"
_SECRETS = ("access_key", "secret_key", "session_token", "account_key", "sas_token", "client_secret")
_LENGTH = struct.Struct("<I")
_MOST_OPEN_FILES = 64
_COPY_BYTES = 8 << 20
_LANES = 16
_ERRORS = (OSError, ValueError, TypeError, ImportError, NotImplementedError)

_FAILURES = {
    "bucket": r"NO_SUCH_BUCKET|NoSuchBucket|ContainerNotFound|[Bb]ucket .*(not found|does not exist)",
    "unreachable": r"NETWORK_CONNECTION|curlCode|Fail to get a new connection|CURL error|Couldn't (resolve|connect)",
    "denied": r"ACCESS_DENIED|INVALID_ACCESS_KEY|SIGNATURE_DOES|ExpiredToken|InvalidToken|PERMISSION_DENIED"
    r"|UNAUTHENTICATED|Authenticat\w+Failed|Authorization\w+|Failed to get token|(status|Error:\S*) 40[13]\b",
    "missing": r"NO_SUCH_KEY|RESOURCE_NOT_FOUND|Path does not exist",
}


@functools.lru_cache(maxsize=16)
def _file_system(kind: str, **arguments: Any) -> Any:
    from pyarrow import fs

    if kind == "azure":
        return fs.AzureFileSystem(**arguments)
    if kind == "s3":
        arguments.update(connect_timeout=10, request_timeout=60, retry_strategy=fs.AwsStandardS3RetryStrategy(4))
        try:
            # A small file is then one request.
            return fs.S3FileSystem(**arguments, allow_delayed_open=True)
        except TypeError:
            return fs.S3FileSystem(**arguments)
    # pyarrow takes a key file only from the environment, which it reads here.
    before = os.environ.get(_KEY_FILE)
    if "key_file" in arguments:
        os.environ[_KEY_FILE] = arguments.pop("key_file")
    try:
        return fs.GcsFileSystem(**arguments, retry_time_limit=datetime.timedelta(seconds=10))
    finally:
        os.environ.pop(_KEY_FILE, None)
        if before is not None:
            os.environ[_KEY_FILE] = before


@functools.cache
def _region_of(bucket: str) -> str:
    from pyarrow import fs

    return str(fs.resolve_s3_region(bucket))


def _task_property(name: str) -> str | None:
    from pyspark import TaskContext

    task = TaskContext.get()
    return task.getLocalProperty(name) if task else None


def _entry(info: Any) -> dict[str, Any]:
    # A listing may give finer times than a look at one file does.
    return {"isFolder": not info.is_file, "size": info.size or 0, "modifiedMs": (info.mtime_ns or 0) // 10**9 * 1000}


def with_folders(found: list[tuple[str, dict[str, Any]]], recursive: bool) -> list[dict[str, Any]]:
    """A listing with every folder that its names imply, and without the empty files that only mark a folder."""
    folders = {name: entry for name, entry in found if entry["isFolder"]}
    for name, _ in found:
        while name := name.rpartition("/")[0]:
            folders.setdefault(name, {"isFolder": True, "size": 0, "modifiedMs": 0})
    files = [(name, entry) for name, entry in found if not entry["isFolder"] and (entry["size"] or name not in folders)]
    named = [*folders.items(), *files]
    return [{"name": name, **entry} for name, entry in named if name and (recursive or "/" not in name)]


class Stores:
    """Serves one exchange, with its options. Credentials stay in this process."""

    def __init__(self, options: dict[str, str] | None) -> None:
        self._given = options or {}
        self._secrets: set[str] = set()
        self._files: dict[str, Any] = {}
        self._uploads: dict[str, Any] = {}
        self._hearts: dict[str, Heartbeat] = {}
        self._buckets: set[tuple[str, str]] = set()

    def __enter__(self) -> Stores:
        return self

    def __exit__(self, *_: object) -> None:
        for heart in self._hearts.values():
            heart.stop()
        for address in list(self._uploads):
            self._abandon(address)

    def receive(self, sidecar: Sidecar) -> tuple[int, bytes]:
        """The sidecar's next frame that is not a request to a store."""
        while True:
            kind, payload = sidecar.receive()
            if kind != Frame.STORE:
                return kind, payload
            end = _LENGTH.size + _LENGTH.unpack_from(payload)[0]
            try:
                result = self._answer(json.loads(payload[_LENGTH.size : end]), memoryview(payload)[end:])
            except _ERRORS as error:
                sidecar.send(Frame.ERROR, json.dumps(self._failure(error)).encode())
            else:
                sidecar.send(Frame.STORE, result if isinstance(result, bytes) else json.dumps(result).encode())

    def _answer(self, request: dict[str, Any], content: memoryview) -> object:
        operation, address = request["operation"], request["address"]
        if operation == "many":
            # The file system is made once, and not by each thread.
            self._reach(address)
            with ThreadPoolExecutor(_LANES) as lanes:
                return list(lanes.map(self._outcome, request["requests"]))
        if operation == "beat":
            files, place = self._reach(address)
            self._hearts[address] = Heartbeat(files, place.path)
            return None
        if operation == "rest":
            self._hearts.pop(address).stop()
            return None
        if operation == "read":
            return self._opened(address).read_at(request["length"], request["position"])
        if operation == "write":
            return self._uploads[address].write(content)
        self._files.pop(address, None)
        if operation == "finish":
            self._uploads[address].close()
            del self._uploads[address]
            return None
        files, place = self._reach(address)
        if operation == "stat":
            return self._stat(files, place)
        if operation == "list":
            return self._list(files, place, request["recursive"])
        if operation == "create":
            self._abandon(address)
            self._uploads[address] = files.open_output_stream(place.path, compression=None)
        elif operation == "copy":
            self._copy(files, place_of(request["from"]).path, place)
        elif entry := self._stat(files, place):
            (files.delete_dir if entry["isFolder"] else files.delete_file)(place.path)
        return None

    def _outcome(self, request: dict[str, Any]) -> object:
        try:
            return {"value": self._answer(request, memoryview(b""))}
        except _ERRORS as error:
            return self._failure(error)

    def _stat(self, files: Any, place: Place) -> dict[str, Any] | None:
        info = files.get_file_info(place.path)
        # Hadoop marks a folder in Azure with an empty file.
        if place.kind == "azure" and info.is_file and info.size == 0 and self._list(files, place, False):
            return {**_entry(info), "isFolder": True}
        if info.type.name != "NotFound":
            return _entry(info)
        if (place.host, place.bucket) not in self._buckets:
            try:
                is_missing = files.get_file_info(place.bucket).type.name == "NotFound"
            except OSError:
                # One may have rights to some keys and none to their bucket.
                is_missing = False
            if is_missing:
                raise OSError("NoSuchBucket")
            self._buckets.add((place.host, place.bucket))
        return None

    def _list(self, files: Any, place: Place, recursive: bool) -> list[dict[str, Any]]:
        from pyarrow import fs

        # In GCS, pyarrow finds what is below a folder that has no marker only by listing everything.
        selector = fs.FileSelector(place.path, allow_not_found=True, recursive=recursive or place.kind == "gcs")
        found = [(info.path[len(place.path) :].strip("/"), _entry(info)) for info in files.get_file_info(selector)]
        return with_folders(found, recursive)

    def _copy(self, files: Any, source: str, place: Place) -> None:
        try:
            files.copy_file(source, place.path)
        except (NotADirectoryError, FileNotFoundError):
            # In Azure, pyarrow copies only into what it takes for a folder.
            if place.kind != "azure":
                raise
            with files.open_input_stream(source, compression=None) as content:
                target = files.open_output_stream(place.path, compression=None)
                target.upload(content, _COPY_BYTES)
                target.close()

    def _opened(self, address: str) -> Any:
        if address not in self._files:
            if len(self._files) >= _MOST_OPEN_FILES:
                del self._files[next(iter(self._files))]
            files, place = self._reach(address)
            self._files[address] = files.open_input_file(place.path)
        return self._files[address]

    def _abandon(self, address: str) -> None:
        """pyarrow cannot abort an upload, and completes one when it frees it. So this one is never freed."""
        if address in self._uploads:
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(self._uploads.pop(address)))

    def _reach(self, address: str) -> tuple[Any, Place]:
        place = place_of(address)
        options = {**json.loads(_task_property(_SESSION_OPTIONS) or "{}"), **self._given}
        arguments = arguments_for(place, lambda name: options.get(name) or _task_property(f"spark.hadoop.{name}"))
        self._secrets.update(str(arguments[name]).lstrip("?") for name in _SECRETS if name in arguments)
        if place.kind == "s3" and "region" not in arguments:
            arguments["region"] = _region_of(place.bucket)
        return _file_system(place.kind, **arguments), place

    def _failure(self, error: Exception) -> dict[str, str]:
        if isinstance(error, BadAddress):
            return {"failure": "address"}
        # Quoted parts are names of keys and buckets, which could hold any word.
        unquoted = re.sub(r"(?<= )'[^']*'", "", str(error))
        for failure, signs in _FAILURES.items():
            if re.search(signs, unquoted):
                return {"failure": failure}
        cause = str(error)
        for secret in filter(None, self._secrets):
            cause = cause.replace(secret, "***")
        return {"cause": re.sub(r"\bsig=[^&\s]+", "sig=***", " ".join(cause.split()))[:500].rstrip(".")}

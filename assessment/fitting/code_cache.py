"""Compiled code on the disk. A cache that is missing, full or damaged costs only time."""

from __future__ import annotations

import hashlib
import os
import pickle
import platform
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import jax
import numpy as np
from jax.experimental import serialize_executable
from jax.experimental.compilation_cache import compilation_cache

from assessment.home import cache_folder

_MOST_FILES = 600
_SUFFIX = ".executable"
# Besides a function's own package, these may hold code or constants that are compiled into it.
_SHARED_PACKAGES = ("_core", "fitting")


def kept(identity: str, device: Any, compile_afresh: Callable[[], Any]) -> Any:
    """The code that is stored under `identity`, compiled and stored first if need be."""
    folder = _folder()
    if folder is None:
        return compile_afresh()
    path = folder / (hashlib.sha256((identity + _machine()).encode()).hexdigest() + _SUFFIX)
    # Whatever is wrong with the file, the remedy is to compile again.
    with suppress(Exception):
        binary, takes, gives = pickle.loads(zlib.decompress(path.read_bytes()))
        code = serialize_executable.deserialize_and_load(
            binary, takes, gives, device.client, [device]
        )
        with suppress(OSError):
            path.touch()
        return code
    code = compile_afresh()
    with suppress(OSError, NotImplementedError, pickle.PicklingError):
        _write(path, zlib.compress(pickle.dumps(serialize_executable.serialize(code)), 1))
    return code


@cache
def source_digest(dotted_name: str) -> str:
    """Changes with any edit to the package of `assessment` in which the name lies."""
    root = Path(__file__).parent.parent
    digest = hashlib.sha256()
    for package in (dotted_name.split(".")[1], *_SHARED_PACKAGES):
        for path in sorted((root / package).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def _write(path: Path, content: bytes) -> None:
    """All or nothing, since another process may be reading. The least used files make room."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    handle, temporary = tempfile.mkstemp(dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
        Path(temporary).replace(path)
    finally:
        Path(temporary).unlink(missing_ok=True)
    by_use = sorted(path.parent.glob(f"*{_SUFFIX}"), key=lambda each: each.stat().st_mtime)
    for unused in by_use[:-_MOST_FILES]:
        unused.unlink(missing_ok=True)


@cache
def _folder() -> Path | None:
    # Code that came from JAX's own cache can't be stored again, so that cache must not answer.
    jax.config.update("jax_enable_compilation_cache", False)
    compilation_cache.reset_cache()
    chosen = jax.config.jax_compilation_cache_dir  # type: ignore[attr-defined]
    return Path(chosen) if chosen else cache_folder("jax")


@cache
def _machine() -> str:
    """Hosts that share a home may differ in the instructions that their processors know."""
    instructions = np.show_config(mode="dicts")["SIMD Extensions"]
    return f"{jax.__version__} {platform.system()} {platform.machine()} {instructions}"

"""JAX, set up for these models: double precision on the CPU, and reuse of compiled code."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cache
from typing import Any

import jax
import numpy as np

from assessment.fitting import code_cache, memory

# A fit is thousands of small calls, too small to share among threads. The last two options halve
# the time to compile, and the code runs nearly as fast.
_OPTIONS = {
    "xla_cpu_multi_thread_eigen": False,
    "xla_cpu_use_fusion_emitters": False,
    "xla_llvm_disable_expensive_passes": True,
}
# A named function is kept and run so often that a third more time to compile is worth it.
_OPTIONS_IF_NAMED = {"xla_cpu_use_fusion_emitters": True, "xla_cpu_prefer_vector_width": 512}
# A worker meets many shapes of data, and must not keep the code for them all.
_MOST_IN_MEMORY = 6
_loaded: OrderedDict[Hashable, Any] = OrderedDict()
_loading = threading.Lock()


@dataclass(frozen=True, eq=False)
class Compiled:
    """A function that is compiled on first use for each shape of its arguments.

    It takes and gives numpy arrays, in any tuples and dictionaries.

    Attributes:
        name: Its full dotted name, if it has one. Its code is then found on the disk by that name
            and the source of its package, which saves tracing it again.
    """

    function: Callable[..., Any]
    name: str | None = None

    def __call__(self, first: Any, *others: Any) -> Any:
        return self.given(*others)(first)

    def given(self, *constants: Any) -> Callable[[Any], Any]:
        """The function of its first argument alone, which is the quick way to call it often."""
        with jax.enable_x64(True):
            leaves, structure = jax.tree.flatten(jax.device_put(constants, _cpu()))
        shapes = tuple((each.shape, str(each.dtype)) for each in leaves)
        code = None

        def call(first: Any) -> Any:
            nonlocal code
            with jax.enable_x64(True):
                code = code or self._code(first, leaves, structure, shapes)
                return jax.tree.map(np.asarray, code(first, *leaves))

        return call

    def _code(self, first: Any, leaves: list[Any], structure: Any, shapes: Hashable) -> Any:
        signature = (str(jax.tree.map(np.shape, first)), structure, shapes)
        key = (self, signature)
        with _loading:
            if key not in _loaded:
                _loaded[key] = self._loaded_or_compiled(first, leaves, structure, str(signature))
                memory.return_freed()
            _loaded.move_to_end(key)
            if len(_loaded) > _MOST_IN_MEMORY:
                _loaded.popitem(last=False)
            return _loaded[key]

    def _loaded_or_compiled(
        self, first: Any, leaves: list[Any], structure: Any, signature: str
    ) -> Any:
        def flat(first: Any, *leaves: Any) -> Any:
            return self.function(first, *structure.unflatten(leaves))

        @cache
        def lowered() -> Any:
            with jax.default_device(_cpu()):
                return jax.jit(flat).lower(first, *leaves)

        options = _OPTIONS | (_OPTIONS_IF_NAMED if self.name else {})
        if self.name:
            identity = self.name + code_cache.source_digest(self.name)
        else:
            identity = lowered().as_text() + str(lowered().out_tree)
        return code_cache.kept(
            identity + signature + str(options), _cpu(), lambda: lowered().compile(options)
        )


def compiled(function: Callable[..., Any], name: str | None = None) -> Compiled:
    return Compiled(function, name)


@cache
def _cpu() -> Any:
    memory.share_heaps()
    return jax.devices("cpu")[0]

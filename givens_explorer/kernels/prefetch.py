"""A hint to the processor, for kernels that know which memory they will need next."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

_FOR_WRITING, _INTO_NEAREST_CACHE, _DATA = 1, 3, 1  # the options of `llvm.prefetch`


def _prefetch(typing_context: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        pointer, option = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, option, option, option])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        options = map(option, (_FOR_WRITING, _INTO_NEAREST_CACHE, _DATA))
        builder.call(hint, [builder.inttoptr(arguments[0], pointer), *options])

    return types.void(types.int64), generate


# In a kernel, `prefetch(address)` starts to load that cache line. It changes no result.
prefetch: Any = intrinsic(_prefetch)

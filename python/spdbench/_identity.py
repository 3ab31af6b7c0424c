"""What decides an estimator's results: its parameters, the code that travels with it, and the packages that it uses.

A pickle cannot serve: its bytes differ from one notebook session to the next, and name only the imported code.
"""
from __future__ import annotations

import copyreg
import dis
import functools
import hashlib
import sys
import types
from typing import Any, Iterator

import numpy as np

from ._libraries import versions_of

# Raise it with any change to how estimators are fitted, so that old results are not reused.
PROGRAM_VERSION = "1"
HEAP_TYPE = 1 << 9
VARIABLE_ARGUMENTS = 0b1100
# Python adds these as it goes, or from the place of the class in its file.
INCIDENTAL = {"__dict__", "__weakref__", "__doc__", "__module__", "__slotnames__", "__firstlineno__", "_abc_impl"}


def identity_of(estimator: object) -> dict[str, Any]:
    hasher = _Hasher(modules={"numpy", "scipy", "sklearn"})
    hasher.add(estimator)
    return {"estimator": hasher.hexdigest(), "platform": platform(), "packages": versions_of(hasher.modules)}


def platform() -> dict[str, str]:
    return {"Python": f"{sys.version_info.major}.{sys.version_info.minor}", "spdbench.program": PROGRAM_VERSION}


class _Hasher:
    def __init__(self, modules: set[str]) -> None:
        self.modules = modules
        self._hash = hashlib.sha256()
        # Each object is kept, so that no other gets its id.
        self._seen: dict[int, tuple[int, object]] = {}

    def hexdigest(self) -> str:
        return self._hash.hexdigest()

    def add(self, value: Any) -> None:
        if value is None or type(value) in (bool, int, float, complex, str, type(...)):
            self._write(repr(value))
        elif type(value) in (bytes, bytearray):
            self._write(hashlib.sha256(value).hexdigest())
        elif type(value) is tuple:
            self._add_all("tuple", value)
        elif type(value) in (set, frozenset):
            self._add_all("set", sorted(map(self._digest_apart, value)))
        elif isinstance(value, types.ModuleType):
            self.modules.add(value.__name__)
            self._write(f"module {value.__name__}")
        elif isinstance(value, (type, types.FunctionType)) and _is_imported(value):
            self.modules.add(value.__module__)
            self._write(f"{value.__module__}.{value.__qualname__}")
        elif id(value) in self._seen:
            self._write(f"again {self._seen[id(value)][0]}")
        else:
            self._seen[id(value)] = (len(self._seen), value)
            self._add_all("object", self._parts(value))

    def _write(self, text: str) -> None:
        self._hash.update(ascii(text).encode() + b"\n")

    def _add_all(self, kind: str, parts: Any) -> None:
        self._write(kind)
        for part in parts:
            self.add(part)
        self._write("end")

    def _digest_apart(self, value: object) -> str:
        hasher = _Hasher(self.modules)
        hasher.add(value)
        return hasher.hexdigest()

    def _parts(self, value: Any) -> Iterator[Any]:
        torch = sys.modules.get("torch")
        yield type(value)
        if isinstance(value, type):
            yield from (value.__qualname__, value.__bases__)
            yield from (item for item in sorted(vars(value).items()) if item[0] not in INCIDENTAL)
        elif isinstance(value, types.FunctionType):
            yield from self._function_parts(value)
        elif isinstance(value, types.CodeType):
            yield from _code_parts(value)
        elif isinstance(value, (staticmethod, classmethod)):
            yield value.__func__
        elif isinstance(value, property):
            yield from (value.fget, value.fset, value.fdel)
        elif isinstance(value, functools.cached_property):
            yield value.func
        elif isinstance(value, (types.GetSetDescriptorType, types.MemberDescriptorType)):
            yield value.__name__
        elif type(value) is list:
            yield from value
        elif type(value) in (dict, types.MappingProxyType):
            yield from value.items()
        elif type(value) is np.ndarray:
            yield from (str(value.dtype), value.shape, value.tolist() if value.dtype.hasobject else value.tobytes())
        elif torch is not None and isinstance(value, torch.Tensor):
            yield from (str(value.dtype), value.requires_grad, value.detach().cpu().numpy())
        elif hasattr(value, "get_params") and hasattr(value, "__dict__"):
            # skorch pickles some parameters with torch.save, whose bytes change from call to call.
            yield from sorted(vars(value).items())
        else:
            yield from self._pickled_parts(value)

    def _function_parts(self, function: types.FunctionType) -> Iterator[Any]:
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__, vars(function))
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:
                yield "not yet set"
        for instruction in _instructions(function.__code__):
            if instruction.opname == "IMPORT_NAME" and instruction.argval:
                self.modules.add(instruction.argval)
            elif instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                yield function.__globals__.get(instruction.argval, "a builtin")

    def _pickled_parts(self, value: Any) -> Iterator[Any]:
        reducer = copyreg.dispatch_table.get(type(value))
        reduced = reducer(value) if reducer else value.__reduce_ex__(4)
        if isinstance(reduced, str):
            module = getattr(value, "__module__", None) or type(value).__module__
            self.modules.add(module)
            # A function of the notebook that functools.lru_cache has wrapped, say.
            yield from (module, reduced, getattr(value, "__wrapped__", None))
        else:
            yield from (tuple(part) if isinstance(part, Iterator) else part for part in reduced)


def _is_imported(value: Any) -> bool:
    """Whether a worker imports it by name. Otherwise its code travels in the pickle."""
    if isinstance(value, type) and not value.__flags__ & HEAP_TYPE:
        return True
    module = sys.modules.get(value.__module__)
    if module is None or value.__module__ == "__main__" or getattr(module, "__spec__", None) is None:
        return False
    found: Any = module
    for name in value.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is value


def _code_parts(code: types.CodeType) -> Iterator[Any]:
    """Without its file and its lines, which change whenever a cell is run again."""
    yield from (code.co_code, code.co_consts, code.co_names, code.co_varnames, code.co_freevars)
    yield from (code.co_argcount, code.co_kwonlyargcount, code.co_flags & VARIABLE_ARGUMENTS)
    yield getattr(code, "co_exceptiontable", None)


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)

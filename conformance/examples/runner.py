#!/usr/bin/env python3
"""Replays gloracle's JSON vectors on Mesa's surfaceless EGL, with no model.

Usage: runner.py FILE.json...

Prints `name,Status` for each case. It is an example to port: it skips the cases of the probes for
one texel, and a driver that crashes takes it along.
"""

import base64
import ctypes
import json
import sys
import zlib
from array import array
from collections.abc import Callable, Sequence
from functools import cache
from math import inf
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Names = dict[str, int]

OUT_OF_MEMORY = 0x0505
UNTOUCHED = -0x5A5A5A5B
POINTER = ctypes.c_void_p

egl = ctypes.CDLL("libEGL.so.1")
egl.eglGetProcAddress.restype = POINTER


@cache
def function(name: str, result: Any = ctypes.c_int) -> Callable[..., Any]:
    address = egl.eglGetProcAddress(name.encode())
    if not address:
        sys.exit(f"the driver has no {name}")
    return ctypes.CFUNCTYPE(result)(address)


def ints(*values: int) -> "ctypes.Array[ctypes.c_int]":
    return (ctypes.c_int * len(values))(*values)


class Context:
    """The context that a rulebook such as gl4.5, gl4.5-compat or es3.1 names."""

    def __init__(self, rules: str) -> None:
        is_es = rules.startswith("es")
        self.display = POINTER(function("eglGetPlatformDisplayEXT", POINTER)(0x31DD, None, None))
        egl.eglInitialize(self.display, None, None)
        egl.eglBindAPI(0x30A0 if is_es else 0x30A2)
        profile = [] if is_es else [0x30FD, 2 if rules.endswith("compat") else 1]
        self.attributes = ints(0x3098, int(rules[2]), 0x30FB, int(rules[4]), *profile, 0x3038)
        self.handle = POINTER()
        self.renew()

    def renew(self) -> None:
        self.kept: Names = {}
        old = self.handle
        create = function("eglCreateContext", POINTER)
        self.handle = POINTER(create(self.display, None, None, self.attributes))
        if not self.handle or not egl.eglMakeCurrent(self.display, None, None, self.handle):
            sys.exit("no EGL context of the vectors' version")
        if old:
            egl.eglDestroyContext(self.display, old)


def floats(*values: float) -> "ctypes.Array[ctypes.c_float]":
    return (ctypes.c_float * len(values))(*values)


def arguments(name: str, args: list[Any]) -> list[Any]:
    """The arguments as C has them. A list or a vector is always last in a step."""
    if name == "glInvalidateSubFramebuffer":
        return [args[0], args[5], ints(*args[6:], 0), *args[1:5]]
    if name.startswith("glDelete") or name.endswith(("DrawBuffers", "InvalidateFramebuffer")):
        fixed = 1 if name.startswith("glDelete") or name == "glDrawBuffers" else 2
        return [*args[:fixed], ints(*args[fixed:], 0)]
    if name.startswith("glClearTex") or (name.endswith("v") and not name.startswith("glGet")):
        vector = floats(*args[-4:]) if name.endswith("fv") else ints(*args[-4:])
        return [*arguments("", args[:-4]), vector]
    upload = [None] if name in ("glTexImage2D", "glTexImage3D") else []
    return [ctypes.c_float(it) if isinstance(it, float) else it for it in args] + upload


def call(name: str, args: list[Any]) -> list[Any]:
    """What the call returns or writes."""
    if name == "glReadPixels":
        function(name)(*args, ctypes.create_string_buffer(16 * max(args[2], 1) * max(args[3], 1)))
        return []
    makes_names = name.startswith(("glGen", "glCreate"))
    if not makes_names and not (name.startswith("glGet") and name.endswith("v")):
        result = ctypes.c_ubyte if name.startswith("glIs") else ctypes.c_int
        return [function(name, result)(*arguments(name, args))]
    kind: Any = ctypes.c_int
    if name.endswith(("fv", "Floatv")):
        kind = ctypes.c_float
    elif "64" in name or "Boolean" in name:
        kind = ctypes.c_int64 if "64" in name else ctypes.c_byte
    room = max(args[-1] if makes_names else 0, 256)
    untouched = kind(UNTOUCHED).value
    out = (kind * room)(*[untouched] * room)
    function(name)(*args, out)
    return [value for value in out if value != untouched]


class Probe:
    """One run of a probe's plain calls."""

    def __init__(self, vectors: Json, context: Context, number: int, subject: int) -> None:
        self.makers, self.kept = vectors.get("kept", {}), context.kept
        self.program = vectors["programs"][number]
        self.registers = ints(subject, *[0] * 31)
        self.output = ctypes.create_string_buffer(4 * self.program["output"])

    def argument(self, kind: str, value: Any) -> Any:
        makers: dict[str, Callable[[], Any]] = {
            "int": lambda: value,
            "value": lambda: self.registers[value],
            "sum": lambda: self.registers[value[0]] + value[1],
            "pointer": lambda: ctypes.byref(self.registers, 4 * value),
            "list": lambda: ints(*value),
            "text": lambda: value.encode(),
            "source": lambda: ctypes.byref(ctypes.c_char_p(value.encode())),
            "output": lambda: ctypes.byref(self.output, 4 * value),
        }
        return makers[kind]()

    def steps(self, steps: list[Json]) -> bool:
        """Whether they all ran."""
        for step in steps:
            if "call" in step:
                name, given, result = step["call"]
                args = [self.argument(*next(iter(it.items()))) for it in given]
                returned = (
                    function(name)(*args[:3], None)
                    if name == "glShaderSource"
                    else function(name)(*args)
                )
                if result is not None:
                    self.registers[result] = returned
            elif "require" in step:
                register, least, most = step["require"]
                if not least <= self.registers[register] <= most:
                    return False
            else:
                key, register, _ = step["kept"]
                if key not in self.kept and not self.steps(self.makers[key]):
                    return False
                self.registers[register] = self.kept.setdefault(key, self.registers[register])
        return True

    def run(self) -> bytes | None:
        finished = self.steps(self.program["steps"])
        self.steps(self.program["finally"])
        return self.output.raw if finished else None


def samples_fit(sets: Json, output: bytes) -> bool:
    code = {"f32": "f", "i32": "i", "u32": "I", "u8": "B"}[sets["number"]]
    packed = zlib.decompress(base64.b64decode(sets["ranges"]))
    counts, ends = array("I", packed), array("I" if code == "B" else code, packed)
    values, channels, place = array(code, output), sets["channels"], 0

    def fits(start: int, sample: Sequence[float]) -> bool:
        ranges = zip(
            sample,
            ends[start : start + 2 * channels : 2],
            ends[start + 1 : start + 2 * channels : 2],
            strict=True,
        )
        return all(low <= it <= high or (low, high) == (-inf, inf) for it, low, high in ranges)

    for first in range(0, len(values), channels):
        ways = range(place + 1, place + 1 + counts[place] * 2 * channels, 2 * channels)
        if not any(fits(start, values[first : first + channels]) for start in ways):
            return False
        place = ways.stop
    return True


def run_case(case: Json, vectors: Json, context: Context) -> str:
    names: Names = {}
    enums = vectors["enums"]

    def value(word: int | str) -> float:
        if isinstance(word, str) and word.startswith("float:"):
            return float(word.split(":")[1])
        if isinstance(word, str):
            word = names.get(word, enums[word] if word in enums else int(word.split(":")[1]))
        return ctypes.c_int(word).value

    def admits(word: int | str | list[int], reply: int) -> bool:
        return word[0] <= reply <= word[1] if isinstance(word, list) else value(word) == reply

    status, errors = "Pass", [0]
    for step in case["steps"]:
        args = [value(word) for word in step.get("args", [])]
        if step["call"].startswith("probe"):
            output = (
                Probe(vectors, context, step["program"], int(args[0])).run()
                if "program" in step
                else None
            )
            if output is None:
                return "Skip" if status == "Pass" else status
            if "samples" in step and not samples_fit(
                vectors["sample_sets"][step["samples"]], output
            ):
                status = "Fail"
            continue
        reply = call(step["call"], args)
        names.update(zip(step.get("declares", []), reply, strict=False))
        if step["call"] == "glGetError":
            errors = [errors[-1], reply[0]]
            if reply[0] == OUT_OF_MEMORY:
                return "Warn"
        checks = [
            "one_of" not in step or any(admits(w, r) for w in step["one_of"] for r in reply[:1]),
            "list" not in step or step["list"] == reply,
            "within_pixel" not in step or all(0 <= coordinate <= 1 for coordinate in reply),
            "first_error" not in step or any(value(w) in errors for w in step["first_error"]),
        ]
        status = status if all(checks) else "Fail"
        if "assumes" in step and reply != [value(step["assumes"])]:
            return "Skip" if status == "Pass" else status
    return status


def run_file(path: Path) -> bool:
    vectors = json.loads(path.read_text(encoding="utf-8"))
    if vectors["vectors_version"] not in (1, 2):
        sys.exit(f"{path}: only versions 1 and 2 of the format are known")
    context = Context(vectors["device"].get("rules", "gl3.2"))
    for limit, wanted in vectors["device"].get("limits", {}).items():
        if call("glGetIntegerv", [vectors["enums"][limit]]) != [wanted]:
            sys.exit(f"{path}: made for a device whose {limit} is {wanted}")
    passed = True
    for case in vectors["cases"]:
        status = run_case(case, vectors, context)
        context.renew()
        print(f"{case['name']},{status}")
        passed &= status != "Fail"
    return passed


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    results = [run_file(Path(name)) for name in sys.argv[1:]]
    sys.exit(0 if all(results) else 1)

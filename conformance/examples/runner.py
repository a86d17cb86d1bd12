#!/usr/bin/env python3
"""Replays gloracle's JSON vectors on Mesa's surfaceless EGL, with no model.

Usage: runner.py FILE.json...

Prints `name,Status` for each case. It is an example to port: it skips the cases with probes, and
a driver that crashes takes it along.
"""

import ctypes
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Names = dict[str, int]

OUT_OF_MEMORY = 0x0505
UNTOUCHED = -0x5A5A5A5B
POINTER = ctypes.c_void_p

egl = ctypes.CDLL("libEGL.so.1")
egl.eglGetProcAddress.restype = POINTER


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
        old = self.handle
        create = function("eglCreateContext", POINTER)
        self.handle = POINTER(create(self.display, None, None, self.attributes))
        if not self.handle or not egl.eglMakeCurrent(self.display, None, None, self.handle):
            sys.exit("no EGL context of the vectors' version")
        if old:
            egl.eglDestroyContext(self.display, old)


def call(name: str, args: list[int]) -> list[Any]:
    """What the call returns or writes."""
    if name.startswith("glDelete"):
        function(name)(args[0], ints(*args[1:], 0))
        return []
    if name == "glGetMultisamplefv":
        position = (ctypes.c_float * 2)(-1, -1)
        function(name)(*args, position)
        return list(position)
    if name == "glReadPixels":
        function(name)(*args, ctypes.create_string_buffer(16 * max(args[2], 1) * max(args[3], 1)))
        return []
    if name.startswith(("glGen", "glCreate")) or name.endswith(("iv", "Integerv")):
        room = args[-1] if name.startswith(("glGen", "glCreate")) else 0
        out = ints(*[UNTOUCHED] * max(room, 256))
        function(name)(*args, out)
        return [value for value in out if value != UNTOUCHED]
    return [function(name, ctypes.c_ubyte if name.startswith("glIs") else ctypes.c_int)(*args)]


def run_case(case: Json, enums: Names) -> str:
    names: Names = {}

    def value(word: int | str) -> int:
        if isinstance(word, str):
            word = names.get(word, enums[word] if word in enums else int(word.split(":")[1]))
        return ctypes.c_int(word).value

    def admits(word: int | str | list[int], reply: int) -> bool:
        return word[0] <= reply <= word[1] if isinstance(word, list) else value(word) == reply

    status, errors = "Pass", [0]
    for step in case["steps"]:
        reply = call(step["call"], [value(word) for word in step.get("args", [])])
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
    return status


def run_file(path: Path) -> bool:
    vectors = json.loads(path.read_text(encoding="utf-8"))
    if vectors["vectors_version"] != 1:
        sys.exit(f"{path}: only version 1 of the format is known")
    context = Context(vectors["device"].get("rules", "gl3.2"))
    for limit, wanted in vectors["device"].get("limits", {}).items():
        if call("glGetIntegerv", [vectors["enums"][limit]]) != [wanted]:
            sys.exit(f"{path}: made for a device whose {limit} is {wanted}")
    passed = True
    for case in vectors["cases"]:
        status = "Skip"
        if not any(step["call"].startswith("probe") for step in case["steps"]):
            status = run_case(case, vectors["enums"])
            context.renew()
        print(f"{case['name']},{status}")
        passed &= status != "Fail"
    return passed


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    results = [run_file(Path(name)) for name in sys.argv[1:]]
    sys.exit(0 if all(results) else 1)

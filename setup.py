"""Compiles each module that has a `.pxd` beside it. All other settings are in pyproject.toml."""

import os
import shlex
import subprocess
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGES = ("native_engine", "encoders")
SHARED = "native_engine._cython_shared"  # generated: the support code that all modules use
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # annotations are for mypy; C types come from the .pxd
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": False,  # `//` and `%` mean the same compiled and interpreted
    "auto_pickle": False,
    "binding": False,
}
JOBS = os.cpu_count() or 1


def extension(name: str, source: Path) -> Extension:
    return Extension(name, [str(source)], extra_compile_args=["-O2", "-g0"])


def can_compile() -> bool:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    probe = [*compiler, "-I", sysconfig.get_path("include"), "-fsyntax-only", "-x", "c", "-"]
    try:
        return subprocess.run(probe, input=b"#include <Python.h>\n").returncode == 0
    except OSError:
        return False


def compiled_modules() -> list[Extension]:
    """None, if there is no C compiler: the source then runs as it is."""
    if os.environ.get("CLAUSEFOLIO_INTERPRETED", "0") != "0" or not can_compile():
        return []
    headers = sorted(header for package in PACKAGES for header in Path(package).rglob("*.pxd"))
    modules = [extension(".".join(h.with_suffix("").parts), h.with_suffix(".py")) for h in headers]
    modules.append(extension(SHARED, Path(*SHARED.split(".")).with_suffix(".c")))
    return cythonize(
        modules,
        build_dir="build/c",
        compiler_directives=DIRECTIVES,
        nthreads=JOBS,
        shared_utility_qualified_name=SHARED,
    )


if __name__ == "__main__":
    setup(ext_modules=compiled_modules(), options={"build_ext": {"parallel": JOBS}})

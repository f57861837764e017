"""Compile every Cython kernel. All else about the package is in pyproject.toml."""

import os

from Cython.Build import cythonize
from setuptools import Extension, setup

# Python's own flags may stop at -O2, which leaves the bit-set loops scalar, and add megabytes of symbols.
FLAGS = [] if os.name == "nt" or "-fsanitize" in os.environ.get("CFLAGS", "") else ["-O3", "-g0"]

setup(
    ext_modules=cythonize(
        [Extension("*", ["evobfs/**/*.pyx"], extra_compile_args=FLAGS)],
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "cdivision": True, "auto_pickle": False},
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)

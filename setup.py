"""The metadata are in pyproject.toml, but for the licence, whose syntax there varies by version."""

from setuptools import Extension, setup

# Where this cannot be compiled, the install goes on and its twin in sweeps.py serves.
sweeps = Extension(
    "sage_alcove.arithmetic._sweeps",
    ["sage_alcove/arithmetic/_sweeps.pyx"],
    extra_compile_args=["-O3"],
    optional=True,
)
setup(license="GPL-2.0-or-later", ext_modules=[sweeps])

"""The metadata are in pyproject.toml, but for the licence, whose syntax there varies by version."""

from setuptools import setup

setup(license="GPL-2.0-or-later")

"""Propagates, explains, learns and searches. A module with a `.pxd` beside it is compiled."""

from native_engine.build_kind import choose_build

choose_build()

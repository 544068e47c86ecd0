"""Sage's scalars in and out: reading by name, the bridge to the arithmetic, display and JSON."""

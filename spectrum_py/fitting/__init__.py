"""Fitting inputs to data. Arrays come in and curves go out; no file is read here. Private."""

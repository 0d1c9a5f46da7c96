"""Showing a table of results."""

"""Dialogs, and the user guide."""

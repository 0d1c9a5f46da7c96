"""The screens for surveillance data, and for fitting to them."""

"""The grid in which inputs are typed."""

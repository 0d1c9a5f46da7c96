"""Results and inputs as tables."""

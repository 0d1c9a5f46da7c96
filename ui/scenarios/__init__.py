"""The Scenarios step: what if, and what the programmes have done."""

"""Scenarios, and what the programmes have done, as sentences, tables and charts."""

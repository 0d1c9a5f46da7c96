"""Tables in CSV and Excel files."""

"""Tables and charts as plain data, below everything that makes them. Private."""

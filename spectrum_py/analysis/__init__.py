"""What is worked out from several runs: regions, totals and sensitivity. Private."""

"""Published tables that inputs start from. Private."""

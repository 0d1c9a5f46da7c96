"""Under age 15: transmission from mothers, progression, death and ART, in one step a year."""

"""Ages 15 and over: infection, progression, death and ART, in ten steps a year."""

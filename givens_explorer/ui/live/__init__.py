"""`Live`: users' own runs, played in their own apps."""

"""The Compare page: who wins, and when."""

"""Results as HoloViews objects, for users' own apps and figures."""

"""What every page stands on: its theme, its scripts, and the workers that all visitors share."""

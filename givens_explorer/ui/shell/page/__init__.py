"""What every page is made of: its base class, its address, its notices and its text."""

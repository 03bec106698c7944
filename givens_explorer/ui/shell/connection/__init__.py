"""The line to the browser: knowing that it is open, that it is lost, and coming back."""

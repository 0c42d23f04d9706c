"""One module for each explorer. Adding a module here publishes it."""

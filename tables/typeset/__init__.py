"""Tables and reports as pages and data files."""

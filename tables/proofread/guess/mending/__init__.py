"""Once its functions are known, they correct the grid of a table."""

"""A table's figures, arranged in cells, columns and sheets."""

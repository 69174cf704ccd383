"""What explains a table's figures, worked out in floats. Nothing here decides a digit."""

"""Working out what a table is, where nobody has said."""

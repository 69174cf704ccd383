"""What a table is, the definitions of ours, and generating the cells."""

"""Finding the cells of a described table on its pages, by alignment with the right figures."""

"""§ 77: the two problems of a line, by the book and by the true geodesic."""

"""§§ 40–44: triangles and the resection, on the sphere."""

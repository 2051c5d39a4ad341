"""A drawing as DXF, PDF or SVG. Knows no railroads."""

"""The display list: what a sheet shows, in points on the paper. It knows no railroads."""

"""The adapter between Spark's Python worker and the Node sidecar. It moves data, and holds no geospatial logic."""

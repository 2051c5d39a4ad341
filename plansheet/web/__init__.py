"""The editor in the browser. The page holds the model's text; the server keeps nothing between requests."""

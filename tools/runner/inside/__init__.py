"""What runs inside the page's Python. It imports nothing else of `tools`, and runs natively too."""

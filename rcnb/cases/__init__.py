"""Members and their load cases once they have been read, and their result table."""

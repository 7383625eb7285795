"""What depends on the installation: writing files, the shipped notebooks, and optional libraries."""

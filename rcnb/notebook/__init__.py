"""What passes into and out of a notebook that papermill runs."""

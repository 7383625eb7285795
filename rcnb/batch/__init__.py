"""Reports by the batch: papermill runs, their HTML, and the index page."""

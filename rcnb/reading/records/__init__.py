"""A test record's file: where its readings lie, and which columns hold them."""

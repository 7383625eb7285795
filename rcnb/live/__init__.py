"""What the widgets share."""

import os


def is_interactive() -> bool:
    """Whether a page will show the cell. papermill and nbval take no typing, and get no widgets to store."""
    from IPython.core.getipython import get_ipython

    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None:
        return False
    is_voila = os.environ.get("SERVER_SOFTWARE", "").startswith("voila") or "VOILA_PREHEAT" in os.environ
    return is_voila or bool(kernel.get_parent().get("content", {}).get("allow_stdin", True))

"""The former place of rcnb.export.html."""

from rcnb.export.html import assets, from_markdown, page, plot, report_page

__all__ = ["assets", "from_markdown", "page", "plot", "report_page"]

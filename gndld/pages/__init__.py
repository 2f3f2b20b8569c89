"""The HTML that the report, the server and the static site share."""

"""The report: what it says of each study, and its web page and LaTeX document."""

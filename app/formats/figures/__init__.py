"""Figures drawn on the server as SVG, so that a page and a PDF show the same one."""

"""The HTML reports: `page` and `chart` draw them, and one module per algorithm says what is in them."""

"""What the subjects' reports and styles share: the page, charts, maps, legends and symbols."""

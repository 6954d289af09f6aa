"""The table of counts by place, group and step, which knows its missing cells and screens itself."""

"""Reading dates, and cutting them into steps of the calendar."""

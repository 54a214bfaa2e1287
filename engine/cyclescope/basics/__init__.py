"""Arrays and numbers, as the whole engine uses them."""

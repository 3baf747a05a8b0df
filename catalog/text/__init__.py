"""Text in and out: how entries and numbers are read from people, and spelled for them."""

"""A user's polynomial: multiplying it out, and writing it in terms of the standard forms."""

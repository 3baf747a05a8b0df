"""The lookups of forms and classes: filters become a selection, which is read or computed."""

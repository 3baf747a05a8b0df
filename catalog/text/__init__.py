"""Text in and out: all reading of what people type, and our spellings.

    characters   which stand for plain ones
    wrappers     the prompts, labels, names and quotes round a list or a polynomial
    pasting      the markup and the separators within a list
    entries      forms, classes and other lists, read and spelled
    cycles       permutations
    tableaux     tableaux and ribbons, with `diagrams` for those that are drawn
    numerals     degrees
    grammar/     numbers, points and polynomials
    objects      numbers and sequences of other libraries
    words        pieces of messages

Forms are made from what is read here, so nothing here imports them.
"""

"""The shapes class by class, which reaches N = 8. docs/shapes.md explains the method.

A *triple* is one class for each axis of space; in two dimensions it has only two. Its shapes are
products of standard forms of those classes whose leading row-blocks, once antisymmetrized, are
independent. Each triple is a small problem of its own.

    counting    how many shapes each triple has
    values      the antisymmetrized products at points, modulo a prime
    rule        which products are the shapes of a triple
    listing     the shapes of all triples of some degrees, in the catalog's order
"""

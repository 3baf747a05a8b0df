"""Shapes: the N!^(d-1) generators of the wave functions of N fermions in d dimensions.

A shape is given by d standard forms. It stands for their product F_1(t) F_2(u) ..., summed with
signs over all permutations of the particles. NumPy and python-flint are loaded on first use.
"""

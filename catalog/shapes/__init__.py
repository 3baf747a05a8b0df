"""Shapes: the N!^(d-1) generators of the wave functions of N fermions in d dimensions.

A shape is given by d standard forms. It stands for their product F_1(t) F_2(u) ..., summed with
signs over all permutations of the particles.

    how many              counting (by total degree), blocks (by multidegree and by irreps)
    the default basis     selection, which follows the rule by_multidegree or by_class
    multiplied out        expansion
    an orthogonal basis   orthogonal
    the rim               rim
    derivatives of D_N    conjectures
    what they share       determinants, norms, spins
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

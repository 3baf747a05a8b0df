"""The weights of a wave function that is known by its values in real space.

A block's projector only rearranges coordinates. So draw a configuration from |ψ|², evaluate ψ on
all that permuting each axis makes of it, and split that finite function into blocks. The mean of a
block's share is its weight. A *configuration* has the axes (particle, axis of space), with the up
particles first.

    functions      a user's ψ, with its values checked
    determinants   ψ as a sum of determinants of orbitals, which is far quicker on an orbit
    orbits         the configurations of an orbit
    shares         the split of an orbit's values into blocks
    searching      where ψ is not zero
    walkers        draws from |ψ|²
    chains         a user's own draws, and the checks of them
    estimates      the weights with their errors
"""

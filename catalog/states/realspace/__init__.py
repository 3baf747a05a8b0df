"""The weights of a wave function that is known by its values in real space.

A block's projector only rearranges coordinates. So draw a configuration from |ψ|², evaluate ψ on
all that permuting each axis makes of it, and split that finite function into blocks. The mean of a
block's share is its weight. A *configuration* has the axes (particle, axis of space), with the up
particles first.

    orbits      the configurations of an orbit, and the split of their values into blocks
    functions   a user's ψ, and ψ as a sum of determinants, which is far quicker on an orbit
    walkers     draws from |ψ|²
    chains      a user's own draws, and the checks of them
    estimates   the weights with their errors
"""

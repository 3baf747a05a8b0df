"""A user's wave function: read, held, weighed and shown, in that order.

read    files, terms and vectors give a `Wave`; pyscf_states gives a function in real space
hold    `queries.states` and `queries.realspace` have the public classes
weigh   analysis, with the mathematics of `catalog.states`
show    results, weights and bars
"""

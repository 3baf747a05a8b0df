"""The one grammar of polynomials and numbers. Text is parsed, and never run as a program.

Every character is read by a rule that holds in its place, or the text is refused at that character.

    wrappers     find the expression among prompts, labels, quotes and line continuations
    layouts      put powers and subscripts that are drawn on other lines into one
    tokens       cut the expression into numbers, names and symbols
    parsing      make a tree of the tokens
    rationals    give the exact value of a tree with no variable
"""

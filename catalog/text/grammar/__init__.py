"""The one grammar of polynomials and numbers. Text is parsed, and never run as a program.

Every character is read by a rule that holds in its place, or the text is refused at that character.

    layouts      put the lines of an expression, and powers drawn above them, into one text
    tokens       cut that into numbers, names and symbols
    parsing      make a tree of the tokens
    trees        hold it, and give its exact value if it has no variable
    numbers      read one number, or a point
    polynomials  read a polynomial's tree, and name its variables
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

"""The bits that it costs to name a function, its ellipsoid and the way in which it is printed.

A function earns the bits of a column that it predicts better than the column's own differences
do. Whatever must be said to name it has a price, which is about log₂ of the number of things that
might as well have been said. So a search through many guesses cannot win by chance.
"""

# What must be left over when all is paid: chance achieves it once in 2⁶ columns at the most, and
# then with a function that reproduces the figures.
MARGIN = 6.0
# Many a function that we do not know keeps within a unit of one that we do. So a guess needs this
# much before it may accuse figures that would be right on another smooth curve.
BEYOND_DOUBT = 25.0

# Functions. There are some 15 that any collection has, 60 usual ones and 500 in all.
COMMON, USUAL, RARE = 5.0, 7.5, 10.0
HINTED = 1.0  # the heading suggests it, or it explains another table of the file
PARAMETER = 7.0  # one of about a hundred rates of interest, azimuths or latitudes

# Ellipsoids. Jordan's is free, and so is one that the file names.
USUAL_ELLIPSOID, RARE_ELLIPSOID = 2.0, 4.0
SECOND_ELLIPSOID = 6.0  # a table seldom has two

# The way in which a column is printed.
KILOMETRES, FOREIGN_UNIT, RARE_UNIT = 1.0, 4.0, 5.0
POWER_OF_TEN = 3.0
ODD_CHARACTERISTIC = 3.0  # a whole number other than tens is added to a logarithm, or left off
OTHER_SIGN = 3.0
CONSTANT = 4.0  # that there is a factor; each of its digits is paid for besides

# The meaning of an argument that bears no marks.
USUAL_ARGUMENT, RARE_ARGUMENT = 1.0, 4.0

# Damage to a whole column. The size of a drift or of an error of scale is paid for besides.
CUT_OFF = 3.0
OTHER_CONSTANTS = 4.0
DRIFT = 6.0
SCALE = 16.0  # with its size, where ellipsoids are weighed against each other

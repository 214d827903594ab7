# The sum of the decimal digits of n factorial, kept as an array of base 10000 limbs.
import sys

BASE = 10000


def main(n):
    limbs = [1]
    for factor in range(2, n + 1):
        carry = 0
        for i in range(len(limbs)):
            product = limbs[i] * factor + carry
            limbs[i] = product % BASE
            carry = product // BASE
        while carry:
            limbs.append(carry % BASE)
            carry //= BASE
    total = 0
    for limb in limbs:
        while limb:
            total += limb % 10
            limb //= 10
    return total


print(main(int(sys.argv[1])))

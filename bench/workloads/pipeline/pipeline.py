import sys
from functools import reduce


def one_round(k):
    divisor = k % 5 + 2
    scaled = map(lambda x: x * 3 + k, range(1000))
    kept = filter(lambda x: x % divisor != 0, scaled)
    return reduce(lambda total, x: total + (x ^ k), kept, 0)


print(sum(map(one_round, range(int(sys.argv[1])))))

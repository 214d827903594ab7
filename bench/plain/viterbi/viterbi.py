# The cost of the likeliest path through a hidden Markov model of 24 states, for n observations.
import math
import sys

STATES = range(24)
SYMBOLS = 8


def main(n):
    move = [[math.log(2 + (state * 7 + to * 13) % 29) for to in STATES] for state in STATES]
    emit = [
        [math.log(2 + (state * 5 + symbol * 11) % 17) for symbol in range(SYMBOLS)]
        for state in STATES
    ]
    observed = [t * t % 10007 % SYMBOLS for t in range(n)]
    costs = [0.0 for _ in STATES]
    for symbol in observed:
        costs = [
            min(costs[state] + move[state][to] for state in STATES) + emit[to][symbol]
            for to in STATES
        ]
    return round(min(costs))


print(main(int(sys.argv[1])))

# Tokenises n arithmetic expressions, evaluates them by recursive descent, and sums the values.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def scan(text):
    tokens = []
    i = 0
    while i < len(text):
        if text[i] == " ":
            i += 1
        elif text[i].isdigit():
            start = i
            while i < len(text) and text[i].isdigit():
                i += 1
            tokens.append(int(text[start:i]))
        else:
            tokens.append(text[i])
            i += 1
    tokens.append("end")
    return tokens


def factor(tokens, i):
    if tokens[i] != "(":
        return tokens[i], i + 1
    value, j = expression(tokens, i + 1)
    return value, j + 1


def term(tokens, i):
    left, j = factor(tokens, i)
    if tokens[j] != "×":
        return left, j
    right, k = term(tokens, j + 1)
    return left * right, k


def expression(tokens, i):
    left, j = term(tokens, i)
    if tokens[j] != "+":
        return left, j
    right, k = expression(tokens, j + 1)
    return left + right, k


def write(r):
    return f"({r % 97} + {r % 13}) × {r % 7} + {r % 1000} × ({r % 11} + 2 × ({r % 5} + 1))"


def main(n):
    print(sum(expression(scan(write(next_random())), 0)[0] for _ in range(n)))


main(int(sys.argv[1]))

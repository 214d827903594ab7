import sys


def flips(order):
    stack, done = order[:], 0
    while stack[0] != 0:
        i, j = 0, stack[0]
        while i < j:
            stack[i], stack[j] = stack[j], stack[i]
            i, j = i + 1, j - 1
        done += 1
    return done


def visit(stack, most, total, depth):
    if depth == len(stack) - 1:
        needed = flips(stack)
        return max(most, needed), total + needed
    for i in range(depth, len(stack)):
        stack[depth], stack[i] = stack[i], stack[depth]
        most, total = visit(stack, most, total, depth + 1)
        stack[depth], stack[i] = stack[i], stack[depth]
    return most, total


print(visit(list(range(int(sys.argv[1]))), 0, 0, 0))

# Runs a stack machine whose program sums the squares of n down to 1, modulo 1000003.
import sys

CODE = [
    ("load", 0), ("load", 0), ("mul", 0), ("load", 1), ("add", 0), ("push", 1000003), ("rem", 0),
    ("store", 1), ("load", 0), ("push", -1), ("add", 0), ("store", 0), ("load", 0),
    ("jump_if", 0), ("halt", 0),
]


def main(n):
    memory = [n, 0]
    stack = []
    pc = 0
    while True:
        op, arg = CODE[pc]
        pc += 1
        if op == "push":
            stack.append(arg)
        elif op == "load":
            stack.append(memory[arg])
        elif op == "store":
            memory[arg] = stack.pop()
        elif op == "add":
            right = stack.pop()
            stack[-1] += right
        elif op == "mul":
            right = stack.pop()
            stack[-1] *= right
        elif op == "rem":
            right = stack.pop()
            stack[-1] %= right
        elif op == "jump_if":
            if stack.pop() != 0:
                pc = arg
        else:
            break
    print(memory[1])


main(int(sys.argv[1]))

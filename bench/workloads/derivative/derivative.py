import sys


def is_num(e, n):
    return e[0] == "num" and e[1] == n


def plus(a, b):
    if a[0] == "num" and b[0] == "num":
        return "num", a[1] + b[1]
    if is_num(a, 0):
        return b
    return a if is_num(b, 0) else ("add", a, b)


def times(a, b):
    if a[0] == "num" and b[0] == "num":
        return "num", a[1] * b[1]
    if is_num(a, 0) or is_num(b, 1):
        return a
    return b if is_num(b, 0) or is_num(a, 1) else ("mul", a, b)


def power(a, b):
    if is_num(b, 0):
        return "num", 1
    return a if is_num(b, 1) else ("pow", a, b)


def derive(e):
    tag, a = e[0], e[1]
    if tag == "num":
        return "num", 0
    if tag == "var":
        return "num", 1 if a == "x" else 0
    if tag == "ln":
        return times(derive(a), power(a, ("num", -1)))
    b = e[2]
    if tag == "add":
        return plus(derive(a), derive(b))
    if tag == "mul":
        return plus(times(a, derive(b)), times(b, derive(a)))
    return plus(
        times(times(b, derive(a)), power(a, plus(b, ("num", -1)))),
        times(times(e, ("ln", a)), derive(b)),
    )


def leaves(e):
    tag = e[0]
    if tag == "num" or tag == "var":
        return 1
    return leaves(e[1]) if tag == "ln" else leaves(e[1]) + leaves(e[2])


expression = "pow", ("var", "x"), ("var", "x")
for _ in range(int(sys.argv[1])):
    expression = derive(expression)
print(leaves(expression))

import sys


def main(n):
    is_prime = [True] * n
    p = 2
    while p * p < n:
        if is_prime[p]:
            for i in range(p * p, n, p):
                is_prime[i] = False
        p += 1
    print(sum(1 for i in range(2, n) if is_prime[i]))


main(int(sys.argv[1]))

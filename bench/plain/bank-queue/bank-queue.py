# Simulates n customers who queue for two tellers, and prints the total plus the longest wait.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


class Bank:
    def __init__(self):
        self.clock = 0
        self.free_a = 0
        self.free_b = 0
        self.waited = 0
        self.longest = 0

    def serve(self):
        self.clock += next_random() % 20
        start = max(self.clock, min(self.free_a, self.free_b))
        finish = start + next_random() % 35
        if self.free_a <= self.free_b:
            self.free_a = finish
        else:
            self.free_b = finish
        wait = start - self.clock
        self.waited += wait
        self.longest = max(self.longest, wait)


def main(n):
    bank = Bank()
    for _ in range(n):
        bank.serve()
    print(bank.waited + bank.longest)


main(int(sys.argv[1]))

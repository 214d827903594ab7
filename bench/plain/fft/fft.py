# Takes n fast Fourier transforms of 1024 points each, and sums the magnitudes.
import math
import sys


def fft(xs):
    n = len(xs)
    if n == 1:
        return xs
    half = n // 2
    evens = fft(xs[0::2])
    odds = fft(xs[1::2])
    out = [0j] * n
    for k in range(half):
        angle = -2 * math.pi * k / n
        turned = complex(math.cos(angle), math.sin(angle)) * odds[k]
        out[k] = evens[k] + turned
        out[k + half] = evens[k] - turned
    return out


def main(n):
    total = 0
    for run in range(n):
        signal = [complex((i * i + run * i) % 101 / 101) for i in range(1024)]
        total += sum(abs(x) for x in fft(signal))
    print(round(total))


main(int(sys.argv[1]))

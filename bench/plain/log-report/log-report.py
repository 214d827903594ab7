# Writes n log lines, parses them into records, and sums each city's slowest successful request.
import sys

CITIES = ["Zürich", "Kraków", "Málaga", "Oslo", "Århus", "Nîmes", "Bonn"]
seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def write(r):
    status = 500 if r % 11 == 0 else 200
    return f"city={CITIES[r % 7]}{r % 30} status={status} ms={r // 13 % 90001}"


def parse(line):
    return dict(field.split("=") for field in line.split(" "))


def main(n):
    log = "\n".join(write(next_random()) for _ in range(n))
    slowest = {}
    for entry in map(parse, log.split("\n")):
        if entry["status"] == "200":
            slowest[entry["city"]] = max(slowest.get(entry["city"], 0), int(entry["ms"]))
    print(sum(slowest.values()))


main(int(sys.argv[1]))

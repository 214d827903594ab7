# The sum of the shortest distances from node 0 in a graph of n nodes, by Bellman-Ford.
import sys

FAR = 1000000000


def main(n):
    edges = []
    for i in range(4 * n):
        source = i // 4
        target = (source + 1) % n if i % 4 == 0 else (i * i * 31 + 7) % 1000003 % n
        edges.append((source, target, 1 + i * 7919 % 97))
    distance = [FAR] * n
    distance[0] = 0
    for _ in range(1, n):
        for source, target, weight in edges:
            through = distance[source] + weight
            if through < distance[target]:
                distance[target] = through
    return sum(distance)


print(main(int(sys.argv[1])))

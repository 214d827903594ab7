# Sums the shortest distances in a random graph of n nodes, by Dijkstra with a binary heap.
import heapq
import sys

FAR = 1000000000


def random_edge(n, k):
    r = (k + 1) * (k + 1) % 1000003 * 48271 + k
    return r % n, r // 1000 % 100 + 1


def main(n):
    edges = [[random_edge(n, 4 * i + k) for k in range(4)] for i in range(n)]
    dist = [FAR] * n
    dist[0] = 0
    heap = [(0, 0)]
    while heap:
        d, node = heapq.heappop(heap)
        if d > dist[node]:
            continue
        for to, weight in edges[node]:
            if d + weight < dist[to]:
                dist[to] = d + weight
                heapq.heappush(heap, (d + weight, to))
    print(sum(d for d in dist if d < FAR))


main(int(sys.argv[1]))

# Holds an instant-runoff election over n ranked ballots, and sums the votes of each round's loser.
import sys

NAMES = "Zoë José Åsa Björn Chloé Dmitri Émile Farah Grégoire Hana Iñigo Jürgen Łucja".split()


def make_ballot(voter):
    seed = voter * voter % 1000003
    stride = 1 + seed // 13 % 12
    ranking = [NAMES[(seed + rank * stride) % 13] for rank in range(6)]
    return {"weight": 1 + voter % 3, "ranking": ranking}


def main(n):
    ballots = [make_ballot(voter) for voter in range(n)]
    standing = list(NAMES)
    total = 0
    while len(standing) > 1:
        tally = {name: 0 for name in standing}
        for ballot in ballots:
            for name in ballot["ranking"]:
                if name in tally:
                    tally[name] += ballot["weight"]
                    break
        loser = min(standing, key=tally.get)
        total += tally[loser]
        standing.remove(loser)
    return total


print(main(int(sys.argv[1])))

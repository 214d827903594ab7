# Applies n random transfers to a map of account records, refusing overdrafts, and scores them.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def name_of(k):
    return f"konto-{k % 1000}"


def transfer_of(r):
    return {"from": name_of(r), "to": name_of(r // 1000), "amount": r % 397}


def main(n):
    accounts = {name_of(k): {"balance": 500, "refused": 0} for k in range(1000)}
    for _ in range(n):
        transfer = transfer_of(next_random())
        payer = accounts[transfer["from"]]
        if payer["balance"] < transfer["amount"]:
            payer["refused"] += 1
        else:
            payer["balance"] -= transfer["amount"]
            accounts[transfer["to"]]["balance"] += transfer["amount"]
    print(sum(a["balance"] * (a["refused"] + 1) for a in accounts.values()))


main(int(sys.argv[1]))

// Holds an instant-runoff election over n ranked ballots, and sums the votes of each round's loser.
const names = "Zoë José Åsa Björn Chloé Dmitri Émile Farah Grégoire Hana Iñigo Jürgen Łucja".split(
  " ",
);

function makeBallot(voter) {
  const seed = (voter * voter) % 1000003;
  const stride = 1 + (Math.floor(seed / 13) % 12);
  const ranking = [];
  for (let rank = 0; rank < 6; rank++) {
    ranking.push(names[(seed + rank * stride) % 13]);
  }
  return { weight: 1 + (voter % 3), ranking };
}

const n = Number(process.argv[2]);
const ballots = Array.from({ length: n }, (_, voter) => makeBallot(voter));
let standing = names;
let total = 0;
while (standing.length > 1) {
  const tally = new Map(standing.map((name) => [name, 0]));
  for (const ballot of ballots) {
    const choice = ballot.ranking.find((name) => tally.has(name));
    if (choice !== undefined) {
      tally.set(choice, tally.get(choice) + ballot.weight);
    }
  }
  const loser = standing.reduce((low, name) => (tally.get(name) < tally.get(low) ? name : low));
  total += tally.get(loser);
  standing = standing.filter((name) => name !== loser);
}
console.log(String(total));

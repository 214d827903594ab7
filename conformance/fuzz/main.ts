// `npm run fuzz`: see docs/testing.md.
import { Command, InvalidArgumentError } from "commander";
import { search, type Tally } from "./differ.js";
import { fuzzReaders, type ReaderSettings } from "./readers.js";

function whole(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

function describe({ programs, endings }: Tally): string {
  const counts = Object.entries(endings).map(([ending, count]) => `${count} ${ending}`);
  return `${programs} programs; their runs: ${counts.join(", ")}`;
}

async function fuzzPrograms(options: {
  seed: number;
  count: number;
  sanitize?: boolean;
  split?: boolean;
  onlyMutual?: boolean;
}): Promise<void> {
  console.log(`seed ${options.seed}`);
  let thousands = 0;
  const onProgress = (tally: Tally): void => {
    if (tally.programs < 1000 * (thousands + 1)) return;
    thousands++;
    console.log(describe(tally));
  };
  const { failure, ...tally } = await search({ ...options, onProgress });
  console.log(
    failure ? `${failure.source}\n${failure.problem}` : `no difference in ${describe(tally)}`,
  );
  if (failure) process.exitCode = 1;
}

const command: Command = new Command("npm run fuzz --").showHelpAfterError();
command
  .command("programs", { isDefault: true })
  .description("compare the evaluator with native code at -O0 and -O2, on random programs")
  .option("--seed <number>", "repeat a search", whole, Date.now() % 1_000_000)
  .option("--count <number>", "how many programs", whole, 20_000)
  .option("--sanitize", "build with AddressSanitizer")
  .option("--split", "split work over threads at every chance, under ThreadSanitizer")
  .option("--only-mutual", "make only large functions that call each other")
  .action(fuzzPrograms);
command
  .command("readers")
  .description("fuzz the C runtime's readers with libFuzzer, and compare them with the evaluator's")
  .option("--seed <number>", "repeat a search", whole, Date.now() % 1_000_000)
  .option("--runs <number>", "how many inputs", whole, 2_000_000)
  .action(async (options: ReaderSettings) => {
    console.log(`seed ${options.seed}`);
    const { compared, accepted, problems } = await fuzzReaders(options);
    for (const problem of problems) console.log(problem);
    console.log(
      `no crash; of ${compared} inputs compared, ${accepted} were accepted and ${problems.length} differ`,
    );
    if (problems.length > 0) process.exitCode = 1;
  });
await command.parseAsync();

// For `--profile`: keeps the row of the edge that is running in one word, which
// runtime/driver/profile.c samples. Only the lowering knows of it, so a profiled program has the
// typed form of an ordinary one, and copies where that does.
//
// A user's function stores its own rows. A function of `std/` reads its caller's row on entry, and
// stores that again after each callback.
import { ProfileRows, type Row, type UsersEdge } from "../../core/contract/profile.js";
import type { Origin } from "../../core/contract/wording.js";
import type { Instruction, TypedFunction } from "../typed/form.js";
import { eachInstruction, isHarmless } from "../typed/walk.js";
import type { Arm, Flow } from "./flow.js";
import type { IrValue } from "./ir.js";

const WORD = "gg_profile_row";

/** Calls of these stand for a load and a store of the word, which the writers cannot make volatile. */
const LOAD_MARKER = "profile.load";
const STORE_MARKER = "profile.store";

/** Without `volatile`, LLVM would keep only the last of the stores that nothing reads in between. */
export function withProfileWord(module: string): string {
  const [load, store] = [LOAD_MARKER, STORE_MARKER].map(
    (marker) => new RegExp(`^( {2}(?:%\\w+ = )?)call \\w+ @${marker}\\((.*)\\)$`, "gm"),
  );
  const body = module
    .replace(load, `$1load i64, i64* @${WORD}`)
    .replace(store, `$1store volatile $2, i64* @${WORD}`);
  return `${body}\n@${WORD} = external dso_local global i64\n`;
}

/** The rows of a whole program. */
export class Profile {
  readonly rows: ProfileRows;
  private readonly byEdge: Map<UsersEdge, Row> = new Map();

  constructor(
    sites: readonly Origin[],
    functions: readonly TypedFunction[],
    readonly entry: TypedFunction,
  ) {
    this.rows = new ProfileRows(sites);
    for (const { body } of functions) eachInstruction(body, (each) => this.rowOf(each));
  }

  /** An `if` takes no time of its own, and was written out after both of its arms. */
  rowOf({ edge, op }: Instruction): Row | "caller" | undefined {
    if (!edge || op === "if") return undefined;
    if (edge === "caller") return edge;
    if (!this.byEdge.has(edge)) this.byEdge.set(edge, this.rows.of(edge));
    return this.byEdge.get(edge);
  }
}

type Mark = Row | "caller";

/** Stores the word wherever it must change in one function. It is made at the function's start. */
export class Marker {
  private readonly callersRow: IrValue;
  /** The mark with which the function, and each round of its loop, starts. */
  private readonly first: Mark;
  /** The latest instruction's mark, which one without an edge takes over. */
  private latest: Mark;
  /** What the word holds, if that is known. */
  private stored: Mark | undefined = "caller";

  constructor(
    private readonly profile: Profile,
    private readonly flow: Flow,
    private readonly self: TypedFunction,
  ) {
    if (self === profile.entry) {
      // An error in the last record may have left any row in the word.
      this.callersRow = flow.ir.word(profile.rows.outside.index);
      this.stored = undefined;
    } else {
      [this.callersRow] = flow.external(LOAD_MARKER, [], ["i64"], []);
    }
    let first: Mark | undefined = self.place ? undefined : "caller";
    eachInstruction(self.body, (each) => {
      first ??= profile.rowOf(each);
    });
    this.latest = this.first = first ?? "caller";
    this.startRound();
  }

  /** A loop on one line then has no store inside it. */
  startRound(): void {
    this.store(this.first);
  }

  before(instruction: Instruction): void {
    const mark = this.profile.rowOf(instruction) ?? this.latest;
    this.latest = mark;
    // Time is told by lines, so the very edge is stored only for what may copy.
    const mayCopy = instruction.edge && instruction.op !== "if" && !isHarmless(instruction);
    if (mayCopy || lineOf(mark) !== lineOf(this.stored)) this.store(mark);
  }

  afterCall(): void {
    this.stored = undefined;
  }

  /** The runtime goes on with its caller's row after it has computed a lazy cell. */
  beforeReturn(): void {
    if (this.self.external) this.store("caller");
  }

  /** Lowers each arm from the state before the branch, and keeps what both leave in the word. */
  branch<T>(arms: readonly Arm[], choose: (arms: readonly Arm[]) => T): T {
    const { latest, stored } = this;
    const left = new Set<Mark | undefined>();
    const results = choose(
      arms.map((arm) => () => {
        this.stored = stored;
        const values = arm();
        if (values) left.add(this.stored);
        this.latest = latest;
        return values;
      }),
    );
    this.stored = left.size === 1 ? [...left][0] : undefined;
    return results;
  }

  private store(mark: Mark): void {
    if (mark === this.stored) return;
    const row = mark === "caller" ? this.callersRow : this.flow.ir.word(mark.index);
    this.flow.external(STORE_MARKER, ["i64"], [], [row]);
    this.stored = mark;
  }
}

function lineOf(mark: Mark | undefined): Mark | undefined {
  return typeof mark === "object" ? mark.parent : mark;
}

// Runs a program from its input to its output, as the options of a run say. It is given its files
// and its outlets, so it also works in a browser.
import { FAULTS } from "../core/contract/faults.js";
import { INPUT_MESSAGES, type InputMessage, worded } from "../core/contract/input-messages.js";
import {
  hasRecords,
  INPUT_FORMATS,
  type InputMode,
  OUTPUT_FORMATS,
  type OutputMode,
  type RecordMode,
  recordModesInWords,
} from "../core/contract/modes.js";
import { checkRunOptions, type RunOptions } from "../core/contract/run-options.js";
import {
  eitherFields,
  type Fields,
  fieldsRead,
  recordFields,
  WHOLE,
} from "../core/fields/fields.js";
import type { Program } from "../core/resolve/program.js";
import { type Warning, warning } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import { own } from "../gg/own.js";
import { readData } from "./formats/data.js";
import type { ByteSource } from "./formats/decoder.js";
import { type Writer, writerFor } from "./formats/output.js";
import { readParameters } from "./formats/parameters.js";
import type { JsonPainter } from "./formats/pretty.js";
import type { Reading } from "./formats/reading.js";
import { listOfRecords, Records, readWhole, Skips } from "./formats/records.js";
import { refuse } from "./formats/text-window.js";
import { callToEnd, within } from "./run.js";
import { type Limits, Run, UNLIMITED } from "./runtime/control/budget.js";
import { Failure, fail } from "./runtime/control/failure.js";
import { append, joined, willAllocate } from "./runtime/control/memory-use.js";
import { Cursor } from "./runtime/lists.js";
import { textOf } from "./runtime/text/strings.js";
import {
  ArrayVersion,
  type Closure,
  type Frame,
  isTrue,
  Keyed,
  List,
  listOf,
  type RuntimeValue,
  tupleOf,
} from "./runtime/values.js";
import { Linker } from "./tiers/linker.js";

export interface Surroundings {
  /** The file that an operand names, where `-` is stdin. It is read only when its turn comes. */
  open(operand: string): ByteSource;
  print(text: string): void;
  /** Gets the lines about skipped records. */
  report(line: string): void;
  warn(warning: Warning): void;
  readonly paint: JsonPainter | undefined;
}

export interface Job {
  readonly program: Program;
  /** Chooses the records that the program gets. */
  readonly where: Program | undefined;
  /** VALUEs or files. */
  readonly operands: readonly string[];
  readonly options: RunOptions;
  readonly limits: Limits;
  /** Whether a mode that writes elements accepts a result that is no seq, as its one element. */
  readonly takesAnyResult: boolean;
  /** For a tool that watches the run: the program's functions, in a form of its own. */
  readonly linker?: Linker;
}

/** The VALUEs of a command line, as one. */
export function readValues(values: readonly string[]): RuntimeValue {
  return tupleOf(values.map((text, at) => readData(text, `argument ${at + 1}`, true)));
}

function fieldsOf(job: Job): Fields {
  const { program, where, options } = job;
  // A tool that shows the input must not show stand-ins for the fields that nothing reads.
  if (own(job, "linker")) return WHOLE;
  const mode = own(options, "input") as InputMode;
  if (!INPUT_FORMATS[mode].isJson) return WHOLE;
  const input = fieldsRead(program.main);
  const fields = recordFields(input, own(options, "each") || !hasRecords(mode));
  return where ? eitherFields(fields, fieldsRead(where.main)) : fields;
}

function messageOf(failure: Failure): string {
  try {
    return within(
      new Run(UNLIMITED),
      (thrown) => {
        throw thrown;
      },
      failure,
    );
  } catch (thrown) {
    return (thrown as GingerError).message;
  }
}

class Filter {
  /** How many results or elements have been written. */
  written: number = 0;
  /** Set while a record is being worked on. */
  busyWith: Records | undefined = undefined;
  readonly skips: Skips | undefined;
  private readonly linker: Linker;
  private main: Closure;
  private readonly where: Closure | undefined;
  private readonly output: OutputMode;
  private readonly writer: Writer;
  /** What is not to be printed yet, since an error would take it back. */
  private readonly held: string[] = [];

  constructor(
    private readonly job: Job,
    private readonly surroundings: Surroundings,
  ) {
    const { options, program, where } = job;
    this.output = own(options, "output") ?? (own(options, "each") ? "raw" : "text");
    this.linker = own(job, "linker") ?? new Linker(program);
    this.main = this.linker.main();
    this.where = where && new Linker(where).main();
    this.writer = writerFor(this.output, options, surroundings.paint);
    this.skips = own(options, "skipErrors") ? new Skips(surroundings.report) : undefined;
  }

  run(): void {
    const { writer } = this;
    if (own(this.job.options, "each")) {
      // The modules' values are evaluated once, and not for each record.
      const { program } = this.job;
      if (program.prepare)
        this.main = callToEnd([this.linker.closureOf(program.prepare), null]) as Closure;
      this.applyToEach(this.records());
    } else if (OUTPUT_FORMATS[this.output].writesElements) {
      this.writeAll(this.elements(), false);
    } else {
      this.print(writer.line(callToEnd(this.call()), true));
      this.written++;
    }
  }

  /** `call` and `elements` are functions so that no variable in `run` keeps a lazy list alive. */
  private call(): Frame {
    return [this.main, this.input()];
  }

  private elements(): Cursor {
    const seq = callToEnd(this.call());
    if (seq instanceof List || seq instanceof Keyed || seq instanceof ArrayVersion) {
      return new Cursor(seq);
    }
    if (!this.job.takesAnyResult) fail(FAULTS.outputNotSeq, seq);
    return new Cursor(seq === null ? [] : [seq]);
  }

  private reading(): Reading {
    let hasWarned = false;
    const warn = ({ text, hint }: InputMessage): void => {
      if (!hasWarned) this.surroundings.warn(warning("input", undefined, text, hint));
      hasWarned = true;
    };
    return { options: this.job.options, wanted: fieldsOf(this.job), warn };
  }

  private sources(): ByteSource[] {
    const { operands } = this.job;
    return (operands.length > 0 ? operands : ["-"]).map(this.surroundings.open);
  }

  private records(): Records {
    // `checkRunOptions` has made sure of this.
    const mode = own(this.job.options, "input") as RecordMode;
    return new Records(mode, this.sources(), this.reading(), this.skips);
  }

  private input(): RuntimeValue {
    const { operands, options } = this.job;
    const mode = own(options, "input");
    if (!mode) return readValues(operands);
    if (mode === "args") return listOf(operands.map(textOf));
    if (hasRecords(mode)) {
      const records = this.records();
      return listOfRecords(this.where ? { next: () => this.nextChosen(records) } : records);
    }
    if (operands.length > 1)
      refuse(INPUT_MESSAGES.oneFile, mode, operands.length, recordModesInWords("and"));
    return readWhole(mode, this.sources()[0], this.reading());
  }

  private isChosen(record: RuntimeValue): boolean {
    return !this.where || isTrue(callToEnd([this.where, record]));
  }

  private nextChosen(records: Records): RuntimeValue | undefined {
    for (let record = records.next(); record !== undefined; record = records.next()) {
      this.busyWith = records;
      let isChosen = false;
      try {
        isChosen = this.isChosen(record);
      } catch (thrown) {
        this.skip(thrown, records);
      }
      this.busyWith = undefined;
      if (isChosen) return record;
    }
    return undefined;
  }

  private applyToEach(records: Records): void {
    const { held } = this;
    const { writesOneList } = OUTPUT_FORMATS[this.output];
    const flattens = own(this.job.options, "flatten") === true;
    const holds = writesOneList || (flattens && this.skips !== undefined);
    for (let record = records.next(); record !== undefined; record = records.next()) {
      const { written } = this;
      const heldBefore = held.length;
      this.busyWith = records;
      try {
        if (this.isChosen(record)) this.applyTo(record, flattens, holds);
      } catch (thrown) {
        this.skip(thrown, records);
        this.written = written;
        held.length = heldBefore;
      }
      this.busyWith = undefined;
      if (!writesOneList && held.length > 0) this.print(joined(held.splice(0)));
    }
    if (writesOneList) this.print(`[${joined(held)}]\n`);
  }

  private applyTo(record: RuntimeValue, flattens: boolean, holds: boolean): void {
    let result = callToEnd([this.main, record]);
    if (flattens && result instanceof List) {
      const cursor = new Cursor(result);
      result = null;
      this.writeAll(cursor, holds);
    } else if (result !== null) {
      this.write(result, holds);
    }
  }

  private writeAll(cursor: Cursor, holds: boolean): void {
    for (let element = cursor.next(); element !== undefined; element = cursor.next()) {
      this.write(element, holds);
    }
  }

  private write(element: RuntimeValue, holds: boolean): void {
    const text = this.writer.element(element, this.written === 0);
    this.written++;
    if (holds) append(this.held, text);
    else this.print(text);
  }

  private print(text: string): void {
    // Writing the text first copies it, since it was made in pieces.
    willAllocate(text.length);
    this.surroundings.print(text);
  }

  /** Throws `thrown` again, unless it only costs the record. */
  private skip(thrown: unknown, records: Records): void {
    if (!this.skips || !(thrown instanceof Failure) || thrown.fault.code === "limit") throw thrown;
    const { skippedRecord } = INPUT_MESSAGES;
    this.skips.add(
      () => worded(skippedRecord, ...records.where(), messageOf(thrown).replaceAll("\n", " ")).text,
    );
  }
}

/** Gives how many results were written. Throws a `GingerError`. */
export function runFilter(job: Job, surroundings: Surroundings): number {
  const { program, where, options, limits } = job;
  checkRunOptions(options);
  const parameters = [...program.parameters, ...(where?.parameters ?? [])];
  const params = readParameters(parameters, own(options, "param") ?? []);
  const filter = new Filter(job, surroundings);
  try {
    within(new Run({ ...limits, params }), () => filter.run(), undefined);
  } catch (thrown) {
    if (!filter.busyWith || !(thrown instanceof GingerError)) throw thrown;
    const context = worded(INPUT_MESSAGES.inRecord, ...filter.busyWith.where()).text;
    throw new GingerError({ ...thrown.diagnostics[0], context });
  }
  filter.skips?.finish();
  return filter.written;
}

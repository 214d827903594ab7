// The C functions that generated code calls. Their prototypes are generated from this table.

/** A `value` is only lent; an `owned` one is the callee's to keep or drop. Results are owned. */
export type Parameter = "site" | "int" | "float" | "value" | "owned";

export interface RuntimeFunction {
  readonly parameters: readonly Parameter[];
  readonly result: "int" | "float" | "value";
}

function signature(text: string): RuntimeFunction {
  const [parameters, result] = text.split(" -> ");
  return { parameters: parameters.split(" ").filter(Boolean), result } as RuntimeFunction;
}

export const RUNTIME_FUNCTIONS = {
  arithmetic: signature("site int value value -> value"),
  checked_float: signature("site int float float -> float"),
  power: signature("int int -> int"),
  compare: signature("site value value -> int"),
  compare_alike: signature("site value value -> int"),
  compare_mixed: signature("int float -> int"),
  compare_strings: signature("value value -> int"),
  kind: signature("value -> value"),
  size: signature("value -> int"),
  fail_with: signature("site value -> int"),
  trace: signature("value -> int"),
  param: signature("int value -> value"),
  c_text: signature("value -> int"),
  from_c: signature("int -> value"),
  stage: signature(" -> int"),
  keep: signature("int owned -> int"),
  kept: signature("int -> value"),

  open: signature("owned -> value"),
  range: signature("int int int -> value"),
  reverse_onto: signature("owned owned -> value"),
  elements: signature("value -> value"),
  to_tuple: signature("owned -> value"),
  sort: signature("site owned int -> value"),

  array_new: signature("int -> value"),
  array_fill: signature("site int value int -> value"),
  array_flat: signature("site int int value -> value"),
  array_spread: signature("owned -> value"),
  array_extend: signature("owned int value -> value"),
  array_at: signature("value int -> value"),
  array_narrowest: signature("value int -> int"),
  array_put_number: signature("owned int owned -> value"),
  array_pop: signature("owned -> value"),
  array_slice: signature("value int int -> value"),
  array_list: signature("owned int -> value"),
  list_slice: signature("owned int int -> value"),

  lookup: signature("site value value -> value"),
  member: signature("site value value -> value"),
  last: signature("value -> value"),
  put: signature("site owned owned owned -> value"),
  is_inert: signature("value -> int"),
  vacate: signature("owned value -> value"),
  ordered: signature("owned -> value"),
  arrivals: signature("value -> value"),
  parse_json: signature("site value int -> value"),
  to_json: signature("site value -> value"),
  remove: signature("site owned value -> value"),

  show: signature("value -> value"),
  to_number: signature("value -> value"),
  to_fixed: signature("value int -> value"),
  append: signature("owned owned -> value"),
  join: signature("value value -> value"),
  repeat: signature("site value int -> value"),
  split: signature("value value -> value"),
  words: signature("value -> value"),
  trim: signature("value -> value"),
  slice: signature("value int int -> value"),
  letter_at: signature("value int -> value"),
  index_of: signature("value value -> int"),
  to_codes: signature("value -> value"),
  from_codes: signature("value -> value"),
  change_case: signature("value int -> value"),
  is_ascii: signature("value -> int"),
  ascii_at: signature("value int -> int"),
  between: signature("value int int -> value"),

  regex_load: signature("value value value value value int -> value"),
  regex_recall: signature("value -> value"),
  regex_find: signature("value value int -> value"),

  // See compiler/split/ and runtime/split/split.c.
  may_split: signature("int -> int"),
  end_split: signature(" -> int"),
  hold: signature("value int -> int"),
  offer: signature("value -> int"),
  claim: signature(" -> int"),
  descend: signature(" -> int"),
  withdraw: signature(" -> int"),
  pace: signature(" -> int"),
  is_ready: signature(" -> int"),
  receive: signature(" -> value"),
  receive_lent: signature(" -> value"),
  copy_number: signature("value -> value"),
  copy_number_at: signature("value int -> value"),
  end_arguments: signature(" -> int"),
  send: signature("value int -> int"),
  next_rounds: signature(" -> int"),
} as const;

/** How many sites the runtime tells apart, and what one splitting copy may have on offer at once. */
export const SPLIT_LIMITS = { SPLIT_SITES: 64, MOST_OFFERS: 16, MOST_HELD: 64 } as const;

/** The second argument of `hold`. An `uncounted` value is lent too, but is not the owner's to count. */
export const HOLDS = ["copied", "lent", "uncounted"] as const;

export type RuntimeName = keyof typeof RUNTIME_FUNCTIONS;

// biome-ignore format: a list of short names reads best in rows
/** These fail only for lack of memory, and compute no lazy cell. */
export const SURE_FUNCTIONS: ReadonlySet<RuntimeName> = new Set<RuntimeName>([
  "power", "compare_mixed", "compare_strings", "size", "reverse_onto", "elements", "to_tuple",
  "array_new", "array_extend", "array_at", "array_put_number", "array_pop", "array_slice",
  "last", "ordered", "arrivals", "to_number", "to_fixed", "append", "join", "split", "words", "trim", "slice",
  "letter_at", "index_of", "to_codes", "from_codes", "change_case", "is_ascii",
]);

// biome-ignore format: a list of short names reads best in rows
/** So do these, unless they meet a function or a lazy list. */
export const SURE_OF_PLAIN_DATA: ReadonlySet<RuntimeName> = new Set<RuntimeName>([
  "compare", "sort", "lookup", "member", "put", "remove", "show", "list_slice",
]);

/** The second argument of `arithmetic` and `checked_float`. */
export const FLOAT_OPERATIONS = ["fadd", "fsub", "fmul", "fdiv", "fsqrt"] as const;

export type FloatOperation = (typeof FLOAT_OPERATIONS)[number];

/** What `stage` gives: see specialise/entry.ts. */
export const STAGES = ["whole", "preparing", "prepared"] as const;

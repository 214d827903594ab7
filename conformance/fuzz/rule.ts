// One way to make an edge of a type.
export interface Rule {
  readonly result: string;
  readonly text: string;
  readonly weight: number;
}

export function rules(result: string, weight: number, ...texts: string[]): Rule[] {
  return texts.map((text) => ({ result, weight, text }));
}

export function each(builtins: string, argument: string): string[] {
  return builtins.split(" ").map((builtin) => `${builtin} < ${argument}`);
}

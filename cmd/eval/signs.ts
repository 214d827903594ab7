// Finds the signs that make edges without parsing, to judge how much memory a program will take.

/** A call, a binding or an element. An operator or a step counts as a call. */
export type Sign = "<" | "=" | ",";

const IN_GRAPH: RegExp = /\$["(]|["*<=,]|\.(?!\d)/g;
const IN_FORMULA: RegExp =
  /\$"|\.(?!\d)|[<>=!]=|\+\+|\|>|\b(?:and|or|not|in)\b|[-+*/%<>?,"()[\]{}]/g;
const IN_STRING: RegExp = /\\.|["\n]/g;
const IN_TEMPLATE: RegExp = /\\.|\{\{|["\n{]/g;
const IN_COMMENT: RegExp = /\n/g;

/** In a formula a `*` multiplies, so it matters what each sign stands in. */
export function* signsIn(text: string): Iterable<Sign> {
  const around: RegExp[] = [];
  let at = 0;
  for (;;) {
    const inside = around.at(-1) ?? IN_GRAPH;
    inside.lastIndex = at;
    const token = inside.exec(text)?.[0];
    if (token === undefined) return;
    at = inside.lastIndex;
    if (inside !== IN_GRAPH && inside !== IN_FORMULA) {
      if (token === '"' || token === "\n") around.pop();
      if (token !== "{") continue;
      around.push(IN_FORMULA);
      yield "<";
    } else if (token === '"') around.push(IN_STRING);
    else if (token === '$"') around.push(IN_TEMPLATE);
    else if (token === "$(") around.push(IN_FORMULA);
    else if (token === "*" && inside === IN_GRAPH) around.push(IN_COMMENT);
    else if (")]}".includes(token)) around.pop();
    else {
      if ("([{".includes(token)) around.push(IN_FORMULA);
      yield token === "," || token === "=" ? token : "<";
    }
  }
}

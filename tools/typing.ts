// Looks at text that is still being typed, and so need not parse.

/** The line without its comment, and with one `"` for each string. */
export function codeOf(line: string): string {
  let code = "";
  let inString = false;
  for (let at = 0; at < line.length && (inString || line[at] !== "*"); at++) {
    if (!inString) code += line[at];
    if (line[at] === '"') inString = !inString;
    else if (inString && line[at] === "\\") at++;
  }
  return code;
}

/** What would close the brackets that `text` leaves open, innermost first. */
export function closersOf(text: string): string {
  const closers: string[] = [];
  for (const character of text
    .split(/[\r\n]/)
    .map(codeOf)
    .join("")) {
    if ("([{".includes(character)) closers.push(")]}"["([{".indexOf(character)]);
    else if (")]}".includes(character)) closers.pop();
  }
  return closers.reverse().join("");
}

/** The part of a name, or of `module.name`, that ends `text`. */
export function wordAtEnd(text: string): string {
  return /[\p{L}\p{M}!_][\p{L}\p{M}!_0-9.]*$/u.exec(text.slice(-200))?.[0] ?? "";
}

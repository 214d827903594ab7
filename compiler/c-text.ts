// Pieces of the C that is generated for the runtime.

/** A C string literal for ASCII text. */
export function literal(text: string): string {
  return JSON.stringify(text).replaceAll("\\u0000", '\\0" "');
}

export function shouted(name: string): string {
  return name.replace(/[A-Z]/g, "_$&").replaceAll("-", "_").toUpperCase();
}

export function enumeration(prefix: string, names: readonly string[]): string {
  return `enum { ${names.map((name) => prefix + shouted(name)).join(", ")} }`;
}

export interface BuildCommandOptions {
  out?: string;
}
export async function buildCommand(
  _file: string,
  _options: BuildCommandOptions,
): Promise<undefined> {}

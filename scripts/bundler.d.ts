import type { BuildOptions, BuildResult } from "esbuild";

/** A relative path, with `/` on every system. */
export function wayBetween(from: string, to: string): string;

/** For an ES module. `root` is a URL, or the way to the root from the bundle's folder. */
export function moduleBanner(root: string): string;

/** For code that has `require` and `__dirname`. `root` is the way to the root from that folder. */
export function commonJsBanner(root: string): string;

/** Runs esbuild. The modules' paths are written as seen from the folder `root`. */
export function bundleForNode<Options extends BuildOptions>(
  root: string,
  options: Options,
): Promise<BuildResult<Options & { metafile: true }>>;

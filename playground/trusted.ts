// The two places where the page turns text into something that the browser acts on.
declare const WORKER_SCRIPT: string;

interface Policy {
  createHTML(text: string): string;
  createScriptURL(text: string): string;
}

const asItIs: Policy = { createHTML: String, createScriptURL: String };
const { trustedTypes }: { trustedTypes?: { createPolicy(name: string, rules: Policy): Policy } } =
  globalThis as object;
const policy: Policy = trustedTypes?.createPolicy("ginger", asItIs) ?? asItIs;

const workerUrl: string = URL.createObjectURL(
  new Blob([WORKER_SCRIPT], { type: "text/javascript" }),
);

export function startWorker(): Worker {
  return new Worker(policy.createScriptURL(workerUrl));
}

/** For what `toSvg` wrote, which has escaped all of the user's text. */
export function parsePicture(svg: string): SVGSVGElement {
  const { documentElement } = new DOMParser().parseFromString(
    policy.createHTML(svg),
    "image/svg+xml",
  );
  return document.adoptNode(documentElement) as Element as SVGSVGElement;
}

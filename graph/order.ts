/**
 * Calls `visit` on everything that `root` reaches and that is not yet `done`, inputs first and
 * left to right, without recursion. `visit` must make its node `done`; there may be no cycle.
 */
export function visitInputsFirst<N>(
  root: N,
  inputsOf: (node: N) => readonly N[],
  done: (node: N) => boolean,
  visit: (node: N) => void,
): void {
  if (done(root)) return;
  const path = [{ node: root, inputs: inputsOf(root), next: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    if (top.next < top.inputs.length) {
      const node = top.inputs[top.next++];
      if (done(node)) continue;
      const inputs = inputsOf(node);
      if (inputs.length > 0) path.push({ node, inputs, next: 0 });
      else visit(node);
    } else {
      path.pop();
      visit(top.node);
    }
  }
}

/** Everything that `root` reaches, each once, inputs first. */
export function inputsFirst<N>(root: N, inputsOf: (node: N) => readonly N[]): N[] {
  const seen = new Set<N>();
  visitInputsFirst(
    root,
    inputsOf,
    (node) => seen.has(node),
    (node) => seen.add(node),
  );
  return [...seen];
}

/** The groups of nodes that reach each other, each after those it reaches (Tarjan's method). */
export function stronglyConnected<N>(
  roots: Iterable<N>,
  successorsOf: (node: N) => readonly N[],
): N[][] {
  const groups: N[][] = [];
  /** Where each node was put in `open`. It is finished once it is no longer there. */
  const depths = new Map<N, number>();
  const open: N[] = [];
  const path: { depth: number; lowest: number; successors: readonly N[]; next: number }[] = [];
  const enter = (node: N): void => {
    const successors = successorsOf(node);
    const depth = open.length;
    depths.set(node, depth);
    if (successors.length === 0) {
      groups.push([node]);
    } else {
      open.push(node);
      path.push({ depth, lowest: depth, successors, next: 0 });
    }
  };
  for (const root of roots) {
    if (!depths.has(root)) enter(root);
    while (path.length > 0) {
      const top = path[path.length - 1];
      if (top.next < top.successors.length) {
        const successor = top.successors[top.next++];
        const depth = depths.get(successor);
        if (depth === undefined) enter(successor);
        else if (depth < top.lowest && open[depth] === successor) top.lowest = depth;
        continue;
      }
      path.pop();
      if (top.lowest === top.depth) {
        groups.push(open.length === top.depth + 1 ? [open.pop() as N] : open.splice(top.depth));
      } else {
        const parent = path[path.length - 1];
        parent.lowest = Math.min(parent.lowest, top.lowest);
      }
    }
  }
  return groups;
}

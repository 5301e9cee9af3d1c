import type { Random } from '../../core/random.js';
import { type Batch, cutAt, edited, jobCount, pathTo, type Tree, tidied } from './tree.js';

type Mutation = (tree: Tree, at: number, random: Random) => Tree;

const spread = (random: Random, width: number): number => width * (2 * random.uniform() - 1);

/** Good adversaries mostly release one or two equal jobs, or nearly one for each machine. */
function someCount(machines: number, random: Random): number {
  const kind = random.below(4);
  if (kind === 0) return random.between(1, machines);
  return kind === 1 ? Math.max(1, machines - random.below(2)) : random.below(3) === 0 ? 2 : 1;
}

/** A batch for the policy to meet while it still works on those up to `parent`. */
function following({ machines, batches }: Tree, parent: number, random: Random, pace = 1.2): Batch {
  const path = pathTo(batches, parent).map((batch) => batches[batch]);
  const horizon = Math.max(...path.map(({ release, size }) => release + size));
  const other = path[random.below(path.length)];
  const earliest = batches[parent].release;
  const kind = random.below(6);
  const wait = kind === 0 ? 0 : kind === 1 ? other.release + other.size - earliest : 0;
  const release = earliest + (kind === 0 || wait > 0 ? wait : pace * (horizon - earliest) * random.uniform());
  const size = random.below(5) === 0 ? other.size : horizon * (0.15 + 1.35 * random.uniform());
  return { parent, release, size, count: someCount(machines, random) };
}

function withBatch({ machines, batches }: Tree, batch: Batch): Tree {
  return { machines, batches: [...batches, batch] };
}

/** Puts a batch between `batch.parent` and all that followed it. */
function withInserted({ machines, batches }: Tree, batch: Batch): Tree {
  const moved = batches.map((old) => (old.parent === batch.parent ? { ...old, parent: batches.length } : old));
  return { machines, batches: [...moved, batch] };
}

const extend: Mutation = (tree, _, random) => withBatch(tree, following(tree, tree.batches.length - 1, random));

const branch: Mutation = (tree, at, random) => withBatch(tree, following(tree, at, random));

const insert: Mutation = (tree, at, random) => {
  const batch = following(tree, at, random);
  const next = tree.batches.find(({ parent }) => parent === at);
  if (!next) return withBatch(tree, batch);
  const { release } = tree.batches[at];
  const share = Math.min(1, Math.max(0, 1.4 * random.uniform() - 0.2));
  return withInserted(tree, { ...batch, release: release + share * (next.release - release) });
};

const prepend: Mutation = (tree, _, random) => {
  const size = tree.batches[0].size * (0.2 + 1.2 * random.uniform());
  const count = someCount(tree.machines, random);
  return withInserted(tree, { parent: -1, release: -size * random.uniform(), size, count });
};

const split: Mutation = (tree, at, random) => {
  const { release, size, count } = tree.batches[at];
  const part = random.between(1, Math.max(1, count - 1));
  const later = {
    parent: at,
    release: release + 0.3 * size * random.uniform(),
    size: size * (1 + spread(random, 0.3)),
  };
  return withInserted(edited(tree, at, { count: Math.max(1, count - part) }), { ...later, count: part });
};

const recount: Mutation = (tree, at, random) => {
  const change = random.below(2) === 0 ? 1 : -1;
  return edited(tree, at, {
    count: random.below(4) ? tree.batches[at].count + change : someCount(tree.machines, random),
  });
};

const remove: Mutation = (tree, at, random) => (random.below(3) ? edited(tree, at, { count: 0 }) : cutAt(tree, at));

const redraw: Mutation = (tree, at, random) => {
  const { parent, count } = tree.batches[at];
  return parent < 0 ? prepend(tree, at, random) : edited(tree, at, { ...following(tree, parent, random), count });
};

/** Offers the same continuation a second time, earlier or later. */
const repeat: Mutation = (tree, at, random) => {
  const { machines, batches } = tree;
  if (at === 0) return extend(tree, at, random);
  const members = batches.flatMap((_, index) => (pathTo(batches, index).includes(at) ? index : []));
  const shift = spread(random, 0.5) * batches[at].size;
  const stretch = 1 + spread(random, 0.4);
  const copies = members.map((member) => {
    const { parent, release, size, count } = batches[member];
    const place = member === at ? parent : batches.length + members.indexOf(parent);
    return { parent: place, release: release + shift, size: size * stretch, count };
  });
  return { machines, batches: [...batches, ...copies] };
};

/** Gives a number of the batches a part that can move on its own. */
const scatter: Mutation = (tree, _, random) =>
  tree.batches.reduce(
    (child, { count }, at) => (count > 1 && random.below(3) ? split(child, at, random) : child),
    tree,
  );

const MUTATIONS = [
  scatter,
  extend,
  extend,
  branch,
  branch,
  insert,
  insert,
  prepend,
  split,
  split,
  recount,
  recount,
  remove,
  redraw,
  repeat,
];

export function mutated(tree: Tree, random: Random): Tree {
  const child = tidied(MUTATIONS[random.below(MUTATIONS.length)](tree, random.below(tree.batches.length), random));
  return child.batches.length > 0 ? child : tree;
}

/** With one more branch, of one or two batches. It can only help the adversary. */
export function branched(tree: Tree, random: Random): Tree {
  const at = random.below(tree.batches.length);
  const kind = random.below(8);
  if (kind === 0) return tidied(repeat(tree, at, random));
  const child = branch(tree, at, random);
  return tidied(kind < 4 ? child : extend(child, at, random));
}

/** Every number moved by up to this share of its batch's size. */
export function jolted({ machines, batches }: Tree, width: number, random: Random): Tree {
  const moved = batches.map((batch) => ({
    ...batch,
    release: batch.release + spread(random, width) * batch.size,
    size: batch.size * (1 + spread(random, width)),
  }));
  return tidied({ machines, batches: moved });
}

export function randomTree(machines: number, random: Random): Tree {
  const most = random.between(1, machines);
  const pace = 0.1 + random.uniform() ** 2;
  let tree: Tree = { machines, batches: [{ parent: -1, release: 0, size: 1, count: random.between(1, most) }] };
  // An opening that overfills the machines, and then the sequels that punish what the policy made of it.
  for (const jobs = machines + random.between(1, machines); jobCount(tree) < jobs; ) {
    const batch = following(tree, tree.batches.length - 1, random, pace);
    tree = withBatch(tree, { ...batch, size: 0.5 + 2 * random.uniform(), count: random.between(1, most) });
  }
  const last = tree.batches.length - 1;
  for (let sequels = random.between(1, 3); sequels > 0; sequels--) {
    tree = branch(tree, last, random);
    if (random.below(3) === 0) tree = extend(tree, last, random);
  }
  return tidied(tree);
}

/** The opening of one tree, and then the end of another, scaled to meet it. */
export function crossed(opening: Tree, ending: Tree, random: Random): Tree {
  const joint = random.below(opening.batches.length);
  const from = random.below(ending.batches.length);
  const replaced = opening.batches[joint];
  const first = ending.batches[from];
  const scale = (replaced.size / first.size) * (1 + spread(random, 0.3));
  const kept =
    random.below(3) === 0
      ? opening.batches
      : opening.batches.map((batch, index) =>
          pathTo(opening.batches, index).includes(joint) ? { ...batch, count: 0 } : batch,
        );
  const added = ending.batches.map((batch, index) => ({
    parent: index === from ? replaced.parent : kept.length + batch.parent,
    release: replaced.release + scale * (batch.release - first.release),
    size: scale * batch.size,
    count: pathTo(ending.batches, index).includes(from) ? batch.count : 0,
  }));
  // The batches before `from` are empty, and must not hang from the opening.
  if (from > 0) added[0].parent = -1;
  return tidied({ machines: opening.machines, batches: [...kept, ...added] });
}

/** For another number of machines: some batches take up the difference, or all grow in proportion. */
export function lifted({ machines: before, batches }: Tree, machines: number, random: Random): Tree {
  const isProportional = random.below(3) === 0;
  const countOf = (count: number): number =>
    isProportional
      ? Math.floor((count * machines) / before + random.uniform())
      : count + (random.uniform() < count / before ? machines - before : 0);
  return { machines, batches: batches.map((batch) => ({ ...batch, count: Math.max(1, countOf(batch.count)) })) };
}

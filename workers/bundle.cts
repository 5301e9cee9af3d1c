// Runs the modules of dist/bundle, since Node takes longer to find and compile them than a short hunt takes. Each
// behaves as its file in dist does. This file is CommonJS, which spares a thread the start of Node's other loader.
import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');

const DIST = path.dirname(__dirname);
const CODE = 'bundle/code';
/** V8's bytecode. Only the build writes it, and only the same Node reads it. V8 ignores it under other flags. */
const CACHE = `bundle/cache-${process.version}-${process.platform}-${process.arch}`;

/** A pack is a line of JSON that says where each module's bytes begin and end, and then those bytes. */
function readPack(file: string): (name: string) => Buffer | undefined {
  const bytes = fs.readFileSync(file);
  const body = bytes.indexOf('\n') + 1;
  const places: Record<string, [number, number]> = JSON.parse(bytes.toString('utf8', 0, body));
  return (name) => places[name] && bytes.subarray(body + places[name][0], body + places[name][1]);
}

let packs: Partial<Record<'code' | 'cache', ReturnType<typeof readPack>>> | undefined;
const loaded = new Map<string, unknown>();

/** `id` is a path below dist. As in Node, a query such as `?floats` makes another instance of the module. */
function load(id: string): unknown {
  if (loaded.has(id)) return loaded.get(id);
  const [name, query] = id.split(/\?(.*)/s);
  const [filename, cache] = [name, CACHE].map((file) => path.join(DIST, file));
  packs ??= { code: readPack(path.join(DIST, CODE)), cache: fs.existsSync(cache) ? readPack(cache) : undefined };
  const code = packs.code?.(name)?.toString();
  if (code === undefined) throw new Error(`Cannot find the module ${name} in the bundle`);
  // V8 shares compiled code, and what it has learnt about types, between scripts with the same text and name.
  const script = query
    ? new vm.Script(code, { filename: `${filename}?${query}` })
    : new vm.Script(code, { filename, cachedData: packs.cache?.(name) });
  const imported = (specifier: string): unknown =>
    specifier.startsWith('.') ? load(path.posix.join(name, '..', specifier)) : require(specifier);
  const meta = (): { url: string } => ({ url: url.pathToFileURL(filename).href });
  const exported = script.runInThisContext()(imported, async (specifier: string) => imported(specifier), meta);
  loaded.set(id, exported);
  return exported;
}

export = { CACHE, CODE, load };

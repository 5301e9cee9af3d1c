// Whether all that a policy can remember lies in `state` and in the variables of its module, where
// core/policies/checks/memory.ts reads it. Any doubt means no, which costs a proof only time. There are three other places:
//
// 1. The variables of a closure. The reader accepts only the functions that exist once the module has loaded. They
//    can see no variables but the module's, if none is written in a block, and no function that holds one has run.
// 2. JavaScript's own objects. A script reaches them through globals and inherited properties. Those that are allowed
//    here lead to no prototype, and only to objects on which an assignment is noticed.
// 3. What an object does not show. Classes and accessors are ruled out here, and the reader accepts only plain data.
import { type AnyNode, type Function as FunctionNode, parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { analyze } from 'eslint-scope';
import { FORBIDDEN_KEYS, MEMORY_HOOKS } from '../../core/policies/checks/memory.js';
import { USE_CHECKS } from '../../core/policies/checks/use-checks.js';
import { EXPORT_HOOK } from '../../core/policies/user-program.js';
import { Insertions } from './policy-edits.js';

const ALLOWED_GLOBALS = new Set([
  ...[USE_CHECKS, EXPORT_HOOK, 'undefined', 'NaN', 'Infinity', 'process.env.DEBUG', 'JSON.stringify'],
  ...['Math', 'Number', 'BigInt', 'Boolean', 'String', 'Array', 'Map', 'Set', 'Error', 'RangeError', 'TypeError'],
  ...['Object.keys', 'Object.values', 'Object.entries', 'Object.fromEntries', 'Object.hasOwn', 'Object.freeze'],
  ...['console.log', 'console.error', 'console.warn', 'console.info', 'console.debug', 'console.assert'],
]);
const FORBIDDEN_SYNTAX = ['ClassBody', 'Super', 'TaggedTemplateExpression'];
const WITHOUT_BLOCKS = ['VariableDeclaration', 'FunctionDeclaration', 'ExpressionStatement'];
const FUNCTIONS = ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'];

/** The script with the calls of `MemoryHooks`, or undefined if it may keep something out of their sight. */
export function withMemoryHooks(code: string): string | undefined {
  const program = parse(code, { ecmaVersion: 'latest', ranges: true });
  const edits = new Insertions();
  const hook = (name: string, node: AnyNode): void => edits.surround(node, `${MEMORY_HOOKS}.${name}((`, '))');
  const allowed = new Set<unknown>();
  const holdsFunction = new Set<AnyNode>();
  let isReadable = true;

  const checkKey = (key: AnyNode, isComputed: boolean): void => {
    if (isComputed) hook('key', key);
    else if (FORBIDDEN_KEYS.has(key.type === 'Literal' ? key.value : pathOf(key)?.name)) isReadable = false;
  };
  const checkFunction = (node: AnyNode & FunctionNode, ancestors: readonly AnyNode[]): void => {
    const outer = ancestors.slice(0, -1).findLast(isFunction);
    // One that is written among the parameters would be made before the hook in the body has run.
    if (outer ? node.start < outer.body.start : !WITHOUT_BLOCKS.includes(ancestors[1].type)) isReadable = false;
    if (outer) holdsFunction.add(outer);
    if (!holdsFunction.has(node)) return;
    const enter = `${MEMORY_HOOKS}.closure()`;
    if (node.expression) edits.surround(node.body, `(${enter}, `, ')');
    else edits.surround({ start: node.body.start + 1, end: node.body.start + 1 }, `${enter};`, '');
  };

  fullAncestor(program, (node, _, ancestors) => {
    const isTarget = isWritten(node, ancestors.at(-2));
    const path = pathOf(node);
    if (path && ALLOWED_GLOBALS.has(path.name) && !isTarget) allowed.add(path.root);
    if (FORBIDDEN_SYNTAX.includes(node.type) || (isTarget && node.type === 'ChainExpression')) isReadable = false;
    if (isFunction(node)) checkFunction(node, ancestors);
    // Our own check of a message only compares this argument.
    if (node.type === 'CallExpression' && pathOf(node.callee)?.name === `${USE_CHECKS}.message`)
      allowed.add(node.arguments[0]);
    if (node.type === 'MemberExpression') checkKey(node.property, node.computed);
    if (node.type === 'MemberExpression' && isTarget) hook('written', node.object);
    if (node.type === 'ObjectExpression' || node.type === 'ObjectPattern')
      for (const property of node.properties.filter((part) => part.type === 'Property')) {
        if (property.kind !== 'init') isReadable = false;
        checkKey(property.key, property.computed);
      }
  });

  const { scopes } = analyze(program as never, { ecmaVersion: 2022, sourceType: 'module' });
  const [globalScope, moduleScope] = scopes;
  if (!isReadable || scopes.some(({ set }) => set.has(MEMORY_HOOKS))) return undefined;
  if (!globalScope.through.every(({ identifier }) => allowed.has(identifier))) return undefined;
  return `${edits.madeIn(code)}\n;${MEMORY_HOOKS}.loaded(() => [${moduleScope.variables.map(({ name }) => name)}]);`;
}

function isFunction(node: AnyNode): node is AnyNode & FunctionNode {
  return FUNCTIONS.includes(node.type);
}

/** For a name such as `a.b.c`, with the node of `a`. */
function pathOf(node: AnyNode): { name: string; root: AnyNode } | undefined {
  if (node.type === 'Identifier') return { name: node.name, root: node };
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  const owner = pathOf(node.object);
  return owner && { name: `${owner.name}.${pathOf(node.property)?.name}`, root: owner.root };
}

function isWritten(node: AnyNode, parent: AnyNode | undefined): boolean {
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'ObjectPattern':
    case 'RestElement':
      return true;
    default:
      return false;
  }
}
